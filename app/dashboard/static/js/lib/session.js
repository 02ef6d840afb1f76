// The key that the user signed in with. It lasts as long as the tab, unless they ask to be remembered.

const ITEM = "microtransit.key";

export const session = {
  key: sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM),
  role: null,
  /** Why the last session ended, if not by choice. */
  farewell: null,

  get mayEdit() {
    return this.role === "dispatcher";
  },

  begin(key, { remember }) {
    (remember ? localStorage : sessionStorage).setItem(ITEM, key);
    this.change({ key, farewell: null });
  },

  end(farewell = null) {
    sessionStorage.removeItem(ITEM);
    localStorage.removeItem(ITEM);
    this.change({ key: null, farewell });
  },

  change(fields) {
    Object.assign(this, fields, { role: null });
    dispatchEvent(new Event("sessionchange"));
  },
};
