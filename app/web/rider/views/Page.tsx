// The frame, and the screen that the address names.

import { address } from "../address";
import { api, isOffline, refresh } from "../service";
import { store, stored } from "../stored";
import { findTrip } from "../trips";
import { wish } from "../wish";
import { language, words } from "../words";
import { Account } from "./Account";
import { Book, ChooseDay } from "./Book";
import { Home } from "./Home";
import { Offer } from "./Offer";
import { Button, CallLink, Screen } from "./parts";
import { Cancel, Ride } from "./Ride";
import { ByLink, SignIn } from "./SignIn";

const OTHER = { en: ["es", "Español"], es: ["en", "English"] } as const;

function Shown() {
  const [path, { token, rider, trips }, say] = [address.value, stored.value, words()];
  if (path.startsWith("link=")) return <ByLink key={path} link={path.slice("link=".length)} />;
  if (!token) return <SignIn />;
  if (!rider || !trips)
    return (
      <Screen title={say.yourRides} isFirst>
        {isOffline.value ? <Button onClick={refresh}>{say.tryAgain}</Button> : <p>{say.wait}</p>}
      </Screen>
    );
  const [, screen, id] = path.split("/");
  const trip = findTrip(id);
  if (screen === "account") return <Account rider={rider} />;
  if (screen === "ride" && trip) return <Ride key={id} trip={trip} />;
  if (screen === "cancel" && trip) return <Cancel trip={trip} />;
  if (screen === "ride") return <Screen title={say.noSuchRide} />;
  if (screen === "book" && wish.value) return <Book wanted={wish.value} />;
  if (screen === "day" && wish.value) return <ChooseDay wanted={wish.value} />;
  if (screen === "offer" && wish.value) return <Offer wanted={wish.value} />;
  return <Home />;
}

export function Page() {
  const [other, name] = OTHER[language.value];
  const phone = stored.value.office?.office_phone;
  function switchLanguage() {
    store({ language: other });
    // Their messages follow. Without a signal, the next switch or the account's screen sees to it.
    if (stored.value.token) api.patch("/v1/me/rider", { body: { language: other } }).catch(() => null);
  }
  return (
    <>
      <header>
        <div class="bar">
          <a href="#/">{words().yourRides}</a>
          <button type="button" lang={other} onClick={switchLanguage}>
            {name}
          </button>
        </div>
        <p role="status" class="warning">
          {isOffline.value && words().offline}
        </p>
      </header>
      <Shown />
      {phone && (
        <footer>
          <CallLink phone={phone}>
            {words().callOffice(phone.replace(/-/g, "\u2011").replace(/ /g, "\u00a0"))}
          </CallLink>
        </footer>
      )}
    </>
  );
}
