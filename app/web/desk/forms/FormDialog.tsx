// A form in a modal dialog. It stays open, with all that was typed, until its action succeeds.

import type { Signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useContext, useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../../shared/api";
import { randomId } from "../core/numbers";
import { mayEdit } from "../core/session";
import { RemoveDialog, topDialog } from "../ui/dialogs";
import { Bullets, Button, Note, type Parent } from "../ui/parts";
import { toastError } from "../ui/toast";
import { type Clash, clashLines, clashOf, isGone, type Seen, withTheirs } from "./clash";
import { Check } from "./fields";
import { explain, markFaults, ownRefusal } from "./problems";

const PAUSE_MS = 400;

/** With these, a save over a colleague's change is refused. */
export type Guard = Record<string, string>;
/** With these too, a POST that is repeated after a lost reply acts once. */
export type Once = Guard & { "Idempotency-Key": string };

/** What is to be read before acting. The next press acts, unless the draft has changed in between. */
export interface Review<Offer = never> {
  note: ComponentChildren;
  /** The button's new label. */
  action?: string;
  /** It never leads to acting. */
  blocks?: boolean;
  /** Handed to `act`, so that what was shown is what is done. */
  offer?: Offer;
  /** It is a refusal that a dispatcher may override. */
  overridable?: boolean;
}

interface Props<Offer> extends Parent {
  title: string;
  /** Without it, the dialog is only read. */
  action?: string;
  act?: (headers: Once, offer?: Offer) => unknown;
  draft?: { value: object };
  /** What it edits. `review` and `act` must then send their headers. */
  seen?: Seen;
  review?: (headers: Guard) => Promise<Review<Offer> | null> | Review<Offer> | null;
  /** For a form whose calls send it as `override`. A dispatcher is offered it once a rule has refused them. */
  override?: Signal<boolean>;
  /** The review follows the typing. */
  reviewsAtOnce?: boolean;
  /** The label of the button that closes it. */
  dismiss?: string;
  /** It harms if pressed by mistake, so the other button has the focus. */
  danger?: boolean;
  wide?: boolean;
}

/** No review where there is nothing to warn of. */
export const warningOf = (lines: string[], action: string): Review | null =>
  lines.length ? { note: <Note tone="warn" title="If you go on:" lines={lines} />, action } : null;

/** Once the form has been drawn again. */
export const focusField = (name: string) =>
  queueMicrotask(() => topDialog()?.querySelector<HTMLElement>(`[name="${name}"]`)?.focus());

export function FormDialog<Offer = never>(props: Props<Offer>) {
  const {
    title,
    action,
    act,
    draft,
    seen,
    review,
    reviewsAtOnce,
    override,
    dismiss = "Close",
    danger,
    wide,
    children,
  } = props;
  const remove = useContext(RemoveDialog);
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const form = useRef<HTMLFormElement>(null);
  const submit = useRef<HTMLButtonElement>(null);
  const notes = useRef<HTMLDivElement>(null);
  const alert = useRef<HTMLDivElement>(null);
  const key = useRef(randomId());
  const pause = useRef<number>(0);
  const opened = useRef(draft?.value);
  const guard = useRef<Guard>(seen ? { "If-Match": seen.etag } : {});
  const [clash, setClash] = useState<Clash | null>(null);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<ComponentChildren>(null);
  const [latest, setLatest] = useState<{ of?: object; review: Review<Offer> }>();
  const reviewed = latest?.of === draft?.value ? latest?.review : undefined;

  const [isBarred, setBarred] = useState(false);
  const offersOverride = mayEdit.value && (override?.value || isBarred || reviewed?.overridable);

  const overruling = danger ? `${action} anyway` : "Save mine anyway";

  /** Whether nothing stands in the way of acting. */
  async function passesReview() {
    const [of, overrode] = [draft?.value, override?.value];
    const found = await review?.(guard.current);
    if (of !== draft?.value || overrode !== override?.value) return false;
    setClash(null);
    if (!found) return true;
    setLatest({ of, review: found });
    setProblem(null);
    return false;
  }

  /** It no longer stands in the way, though any later change will. */
  function takeNoteOf(shown: Clash) {
    guard.current = { ...guard.current, Overrule: String(shown.at(-1)?.change) };
  }

  async function send(element: HTMLFormElement) {
    const refused = ownRefusal(element);
    if (refused) throw refused;
    if (clash) {
      // Enter in a field never overrules a colleague. It tries again with what is typed now.
      if (!document.activeElement?.matches("input, select")) takeNoteOf(clash);
      setClash(null);
    }
    const isAccepted = reviewed && !reviewed.blocks;
    // Enter in a field never accepts a note, which may have appeared only this instant.
    const waits = isAccepted ? document.activeElement?.matches("input, select") : !(await passesReview());
    if (waits) return submit.current?.focus();
    await act?.({ ...guard.current, "Idempotency-Key": key.current }, reviewed?.offer);
    dialog.current?.close();
  }

  function fail(error: unknown, element: HTMLFormElement) {
    if (!dialog.current?.open) return toastError(error, seen?.clock);
    if (!(error instanceof ApiError)) reportError(error);
    // After a refusal the next try is another call. After no answer it is the same one again.
    else if (!error.mayPass) {
      key.current = randomId();
      setLatest(undefined);
    }
    const found = seen ? clashOf(error) : null;
    setClash(found);
    setBarred(error instanceof ApiError && error.faults.some(({ values }) => values?.overridable));
    setProblem(found ? null : explain(error, element));
    (markFaults(element, error) ?? alert.current)?.focus({ preventScroll: true });
  }

  async function onSubmit(element: HTMLFormElement) {
    if (busy) return;
    clearTimeout(pause.current);
    setBusy(true);
    setProblem(null);
    markFaults(element);
    await send(element).catch((error) => fail(error, element));
    setBusy(false);
  }

  function keepTheirs(found: Clash) {
    const rest = draft && !isGone(found) && withTheirs(opened.current, draft.value, found);
    if (!rest) return dialog.current?.close();
    draft.value = rest;
    takeNoteOf(found);
    setClash(null);
    submit.current?.focus();
  }

  function setOverride(isSet: boolean) {
    if (override) override.value = isSet;
    setBarred(true);
    setProblem(null);
    setLatest(undefined);
  }

  useLayoutEffect(() => dialog.current?.showModal(), []);
  useLayoutEffect(() => {
    // A form that is half filled in has faults of its own making, and they can wait for the button.
    const unasked = () =>
      form.current?.checkValidity() && passesReview().catch((error) => setClash(clashOf(error)));
    if (reviewsAtOnce) pause.current = setTimeout(unasked, PAUSE_MS);
    return () => clearTimeout(pause.current);
  }, [draft?.value, override?.value]);
  useEffect(() => {
    if (problem || clash) alert.current?.scrollIntoView({ block: "nearest" });
    else if (reviewed) notes.current?.scrollIntoView({ block: "nearest" });
  }, [problem, clash, reviewed]);

  return (
    <dialog ref={dialog} class={wide ? "wide" : undefined} aria-labelledby={id} onClose={remove}>
      <form
        ref={form}
        noValidate
        aria-busy={busy || undefined}
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit(event.currentTarget);
        }}
      >
        <h2 id={id}>{title}</h2>
        <div class="body">
          {children}
          <div ref={notes} class="review" role="status">
            {reviewed?.note}
          </div>
          <div ref={alert} class="problem" role="alert" tabIndex={-1}>
            {problem}
            {clash && (
              <>
                <b>Somebody has changed this in the meantime, so nothing of yours is saved yet.</b>
                <Bullets lines={clashLines(clash, seen?.clock)} />
              </>
            )}
          </div>
        </div>
        <div class="actions">
          {override && offersOverride && (
            <Check label="Override the rule" checked={override.value} onCheck={setOverride} />
          )}
          <Button autofocus={danger} onClick={() => dialog.current?.close()}>
            {dismiss}
          </Button>
          {clash && <Button onClick={() => keepTheirs(clash)}>Keep theirs</Button>}
          {action && !(clash && isGone(clash)) && (
            <button
              ref={submit}
              type="submit"
              // The second half of a double click must not accept what the first has only just brought up.
              onClick={(event) => event.detail > 1 && event.preventDefault()}
              class={danger ? "primary danger" : "primary"}
            >
              {busy ? "Working…" : clash ? overruling : (reviewed?.action ?? action)}
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}
