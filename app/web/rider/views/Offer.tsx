// What the service can promise, before the rider takes it; or why it cannot, and what would work.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { finishAt } from "../address";
import { onlyOnce, refresh } from "../service";
import { storeTrips } from "../stored";
import { type Answer, allowedInstead, changeWish, send, type Wish, wish } from "../wish";
import { time, words } from "../words";
import { whyRefused } from "../words/refusals";
import { Button, Progress, Screen, useWork } from "./parts";
import { TripSummary } from "./summaries";

export function Offer({ wanted }: { wanted: Wish }) {
  const [say, asking, taking] = [words(), useWork(), useWork(true)];
  // Each offer has one key, so however often it is confirmed, it is booked once.
  const shown = useSignal<(Answer & { headers: Record<string, string> }) | null>(null);
  const wasTaken = useSignal(false);

  const ask = () =>
    asking.run(async () => {
      shown.value = null;
      shown.value = { ...(await send(wanted)), headers: onlyOnce() };
    });
  useEffect(() => void ask(), [wanted]);

  const offer = shown.value;
  const confirm = () =>
    taking.run(async () => {
      const answer = offer && (await send(wanted, offer));
      if (!answer?.accepted) {
        wasTaken.value = true;
        return ask();
      }
      storeTrips(answer.legs);
      finishAt(`/ride/${answer.legs[0]?.id}`, wanted.trip ? say.changed : say.booked);
      wish.value = null;
      refresh();
    });

  function takeInstead(other: string) {
    wasTaken.value = false;
    if (offer?.refusedBack) changeWish({ instead: wanted.instead, backTime: other, exact: "return" });
    else changeWish({ instead: other, exact: "out" });
  }
  // A change names one trip, so it cannot take another time for a later leg.
  const others =
    offer && !(offer.refusedBack && wanted.trip)
      ? [offer.earlier_time, offer.later_time ?? allowedInstead(wanted, offer)]
      : [];

  return (
    <Screen title={!offer ? (wanted.trip ? say.change : say.book) : offer.accepted ? say.offer : say.noOffer}>
      {offer && wasTaken.value && <p class="warning">{say.offerGone}</p>}
      {offer?.accepted && (
        <>
          {offer.legs.map((leg) => (
            <p key={leg.id} class="card">
              <TripSummary trip={leg} inFull />
            </p>
          ))}
          <p>{wanted.trip ? say.notChangedYet : say.notBookedYet}</p>
          <Button kind="main" onClick={confirm}>
            {wanted.trip ? say.confirmChange : say.confirm}
          </Button>
        </>
      )}
      {offer && !offer.accepted && (
        <p class="warning">
          {offer.refusedBack && say.aboutRideBack} {whyRefused(offer)} {wanted.trip && say.keptAsItWas}
        </p>
      )}
      {others.map(
        (other) =>
          other && (
            <Button key={other} onClick={() => takeInstead(other)}>
              {say.takeInstead(time(other))}
            </Button>
          ),
      )}
      <Progress work={offer?.accepted ? taking : asking} />
      {asking.trouble.value && <Button onClick={ask}>{say.tryAgain}</Button>}
      <a class="button" href="#/book">
        {say.otherDetails}
      </a>
    </Screen>
  );
}
