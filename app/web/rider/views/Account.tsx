// The rider's choices of messages, their home, and signing out.

import { useSignal } from "@preact/signals";
import type { Output } from "../../shared/api";
import { finishAt } from "../address";
import { api, insisting, inTime, refresh } from "../service";
import { forgetRider, type Place, store } from "../stored";
import { language, words } from "../words";
import { PlaceChoice } from "./PlaceChoice";
import { Button, Choice, Form, Group, Progress, Screen, Tick, useWork } from "./parts";

const TOPICS = ["confirmation", "reminder", "near", "change"] as const;

export function Account({ rider }: { rider: Output<"OwnRecord"> }) {
  const [say, work] = [words(), useWork(true)];
  const [by, topics, home] = [
    useSignal(rider.notify_by),
    useSignal(rider.notify_of),
    useSignal<Place | undefined>(),
  ];
  const toggle = (topic: (typeof TOPICS)[number]) => {
    topics.value = TOPICS.filter((each) => topics.value.includes(each) !== (each === topic));
  };
  const save = () =>
    work.run(async () => {
      const body = {
        notify_by: by.value,
        notify_of: topics.value,
        language: language.value,
        home: home.value,
      };
      store({ rider: await insisting((extras) => api.patch("/v1/me/rider", { body, ...extras })) });
      finishAt("/", say.saved);
      refresh();
    });
  const signOut = (everywhere: boolean) =>
    work.run(async () => {
      const ended = inTime((extras) => api.delete("/v1/me/token", { query: { everywhere }, ...extras }));
      // This phone forgets the rider even without a signal.
      await (everywhere ? ended : ended.catch(() => null));
      forgetRider();
      finishAt("/");
    });
  return (
    <Screen title={say.settings}>
      <Form onSubmit={save}>
        {rider.channels.length === 0 && <p>{say.noChannels}</p>}
        <Choice
          legend={say.notifyBy}
          keys={[...rider.channels, "none"]}
          texts={say.channels}
          value={by.value}
          set={(key) => (by.value = key)}
        />
        {by.value !== "none" && (
          <Group legend={say.notifyOf}>
            {TOPICS.map((topic) => (
              <Tick key={topic} checked={topics.value.includes(topic)} onChange={() => toggle(topic)}>
                {say.topics[topic]}
              </Tick>
            ))}
          </Group>
        )}
        {!rider.home && (
          <PlaceChoice legend={say.yourHome} known={[]} value={home.value} set={(at) => (home.value = at)} />
        )}
        <Button kind="main">{say.save}</Button>
      </Form>
      <Progress work={work} />
      <p>{say.signedInAs(rider.name)}</p>
      <Button onClick={() => signOut(false)}>{say.signOut}</Button>
      <Button onClick={() => signOut(true)}>{say.signOutEverywhere}</Button>
    </Screen>
  );
}
