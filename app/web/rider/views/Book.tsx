// Saying what ride is wanted: in full, or for a usual one only its day.

import { useSignal } from "@preact/signals";
import { Clock } from "../../shared/clock";
import { goTo } from "../address";
import { stored } from "../stored";
import { followsAnother, laterLegs, today } from "../trips";
import { changeWish, samePlace, type Wish } from "../wish";
import { dayTitle, words } from "../words";
import { PlaceChoice } from "./PlaceChoice";
import { Button, Choice, Field, Form, Screen, Select, Tick } from "./parts";
import { TripSummary, WishSummary } from "./summaries";

const MOST_PLACES = 6;
const MOST_COMPANIONS = 3;

const openDates = () => (stored.value.calendar?.dates ?? []).filter((day) => day >= today());

function missing({ from, to, timing, date, time, back, backTime, trip }: Wish) {
  const { missing: say } = words();
  if (!from && !trip) return say.from;
  if (!to && !trip) return say.to;
  if (samePlace(from, to)) return say.same;
  if (timing !== "now" && !date) return say.date;
  if ((timing === "leave" || timing === "arrive") && !time) return say.time;
  return back === "time" && !backTime ? say.backTime : "";
}

export function Book({ wanted }: { wanted: Wish }) {
  const [say, { trip, timing }, isSent] = [words(), wanted, useSignal(false)];
  const known = (stored.value.places ?? []).slice(0, MOST_PLACES);
  const [follows, isFollowed] = [trip && followsAnother(trip), trip && laterLegs(trip).length > 0];
  const timings: Wish["timing"][] = ["leave", "arrive"];
  if (trip ? follows || trip.will_call : openDates().includes(today())) timings.push(trip ? "call" : "now");
  const dates = [...new Set([...(trip ? [trip.date] : []), ...openDates()])].sort();
  const counts = Array.from(
    { length: Math.max(MOST_COMPANIONS, wanted.companions) + 1 },
    (_, count) => count,
  );

  function submit() {
    isSent.value = true;
    if (missing(wanted)) return;
    if (timing === "now") changeWish({ date: today() });
    goTo("/offer");
  }

  return (
    <Screen title={trip ? say.change : say.book}>
      {trip && (
        <p class="card">
          <TripSummary trip={trip} />
        </p>
      )}
      <Form onSubmit={submit}>
        {!follows && (
          <PlaceChoice
            legend={say.from}
            known={known}
            value={wanted.from}
            set={(from) => changeWish({ from })}
            mayLocate
          />
        )}
        {!isFollowed && (
          <PlaceChoice legend={say.to} known={known} value={wanted.to} set={(to) => changeWish({ to })} />
        )}
        {(follows || isFollowed) && <p>{say.placeIsFixed}</p>}
        <Choice
          legend={say.when}
          keys={timings}
          texts={say.timings}
          value={timing}
          set={(key) => changeWish({ timing: key })}
        >
          {timing !== "now" && !follows && (
            <Select
              label={say.day}
              value={wanted.date}
              set={(date) => changeWish({ date })}
              options={[["", say.choose], ...dates.map((day): [string, string] => [day, dayTitle(day)])]}
            />
          )}
          {(timing === "leave" || timing === "arrive") && (
            <Field
              label={say.timeOf[timing]}
              type="time"
              value={wanted.time}
              set={(time) => changeWish({ time })}
            />
          )}
        </Choice>
        {!trip && (
          <Choice
            legend={say.rideBack}
            keys={["none", "time", "call"]}
            texts={say.backs}
            value={wanted.back}
            set={(back) => changeWish({ back })}
          >
            {wanted.back === "time" && (
              <Field
                label={say.backTime}
                type="time"
                value={wanted.backTime}
                set={(backTime) => changeWish({ backTime })}
              />
            )}
          </Choice>
        )}
        <Tick checked={wanted.wheelchair} onChange={() => changeWish({ wheelchair: !wanted.wheelchair })}>
          {say.wheelchair}
        </Tick>
        <Select
          label={say.companions}
          value={String(wanted.companions)}
          set={(count) => changeWish({ companions: Number(count) })}
          options={counts.map((count) => [String(count), count ? String(count) : say.nobody])}
        />
        <p role="alert" class="bad">
          {isSent.value && missing(wanted)}
        </p>
        <Button kind="main">{say.seeOffer}</Button>
      </Form>
    </Screen>
  );
}

export function ChooseDay({ wanted }: { wanted: Wish }) {
  const [say, now] = [words(), new Date().toISOString()];
  const clock = new Clock({ timezone: stored.value.calendar?.timezone ?? "UTC", start: now, end: now });
  const dates = openDates().filter((day) => `${day}T${wanted.time}` > clock.wallTime(now));
  function choose(date: string) {
    changeWish({ date });
    goTo("/offer");
  }
  return (
    <Screen title={say.whichDay}>
      <p class="card">
        <WishSummary wanted={wanted} />
      </p>
      <a class="button quiet" href="#/book">
        {say.otherDetails}
      </a>
      {dates.length === 0 && <p>{say.noDates}</p>}
      {dates.map((day) => (
        <Button key={day} onClick={() => choose(day)}>
          {dayTitle(day)}
        </Button>
      ))}
    </Screen>
  );
}
