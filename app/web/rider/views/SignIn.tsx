// Signing in, by a code that is sent to the rider or by a link from the office.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { ApiError, type Output } from "../../shared/api";
import { MINUTE } from "../../shared/clock";
import { address, finishAt } from "../address";
import { api, insisting, inTime, isOffline, newSecret, refresh } from "../service";
import { forgetRider, store, stored } from "../stored";
import { wish } from "../wish";
import { language, words } from "../words";
import { Button, Field, Form, Progress, Screen, useWork } from "./parts";

type Reply = Output<"RiderSignIn">;

const CODE_AWAITED_MS = 15 * MINUTE;

function enter({ token, rider }: Reply) {
  if (!token || !rider) return;
  const chosen = stored.value.language;
  forgetRider();
  wish.value = null;
  store({ token, language: chosen ?? (rider.language === "en" ? language.value : rider.language) });
  // A record is in English until somebody says otherwise, and its messages should be in what the rider reads.
  if (rider.language === "en" && language.value === "es")
    insisting((extras) => api.patch("/v1/me/rider", { body: { language: "es" }, ...extras })).then(
      refresh,
      refresh,
    );
  finishAt(address.value.startsWith("/ride/") ? address.value : "/");
  refresh();
}

export function ByLink({ link }: { link: string }) {
  const work = useWork();
  const isSpent = useSignal(false);
  const open = () =>
    work.run(async () => {
      try {
        const body = { link, attempt: stored.value.attempt ?? newSecret() };
        store({ attempt: body.attempt });
        enter(await insisting((extras) => api.post("/v1/rider-sign-in", { body, ...extras })));
      } catch (error) {
        isSpent.value = error instanceof ApiError && !error.mayPass;
        // Riders come back by the same message, long after its link has signed them in.
        if (isSpent.value && stored.value.token) return finishAt("/");
        throw error;
      }
    });
  useEffect(() => void open(), []);
  return (
    <Screen title={words().signIn} isFirst>
      <Progress work={work} />
      {work.trouble.value && (
        <Button onClick={isSpent.value ? () => finishAt("/") : open}>
          {isSpent.value ? words().signIn : words().tryAgain}
        </Button>
      )}
    </Screen>
  );
}

export function SignIn() {
  const [say, work, { office, awaitedCode }] = [words(), useWork(), stored.value];
  const contact = useSignal(awaitedCode?.contact ?? "");
  const sendCode = () =>
    work.run(async () => {
      const body = { contact: contact.value.trim(), language: language.value };
      const sent = await inTime((extras) => api.post("/v1/rider-sign-in/codes", { body, ...extras }));
      store({ awaitedCode: { attempt: sent.attempt, contact: body.contact, askedAt: Date.now() } });
    });

  const { text, email, sign_up } = office ?? {};
  const way = text && email ? "both" : text ? "text" : "email";
  if (awaitedCode && Date.now() < awaitedCode.askedAt + CODE_AWAITED_MS)
    return <EnterCode {...awaitedCode} />;
  return (
    <Screen title={say.signIn} isFirst>
      {text || email ? (
        <Form onSubmit={sendCode}>
          <p>
            {say.weSendACode} {sign_up && say.newRidersWelcome}
          </p>
          <Field
            label={say.contact[way]}
            inputMode={way === "text" ? "tel" : "email"}
            autoComplete={{ both: "username", text: "tel", email: "email" }[way]}
            autoCapitalize="none"
            value={contact.value}
            set={(value) => (contact.value = value)}
          />
          <Button kind="main">{say.sendCode}</Button>
        </Form>
      ) : (
        office && <p>{say.askForLink}</p>
      )}
      <Progress work={work} />
      {!office && isOffline.value && <Button onClick={refresh}>{say.tryAgain}</Button>}
    </Screen>
  );
}

function EnterCode({ attempt, contact }: { attempt: string; contact: string }) {
  const [say, work] = [words(), useWork()];
  const [code, name, reply] = [useSignal(""), useSignal(""), useSignal<Reply | null>(null)];
  const submit = (more = {}) =>
    work.run(async () => {
      const body = { attempt, code: code.value.replace(/\D/g, ""), ...more };
      reply.value = await inTime((extras) => api.post("/v1/rider-sign-in", { body, ...extras }));
      enter(reply.value);
    });
  const state = reply.value?.state;
  const title = state === "choose" ? say.whoAreYou : state === "name_needed" ? say.signUp : say.enterCode;
  return (
    <Screen title={title} isFirst>
      {state === "choose" ? (
        reply.value?.riders.map((rider) => (
          <Button key={rider.id} onClick={() => submit({ rider_id: rider.id })}>
            {rider.name}
          </Button>
        ))
      ) : state === "name_needed" ? (
        <Form onSubmit={() => submit({ name: name.value })}>
          <Field
            label={say.yourName}
            autoComplete="name"
            value={name.value}
            set={(text) => (name.value = text)}
          />
          <Button kind="main">{say.signUp}</Button>
        </Form>
      ) : (
        <Form onSubmit={submit}>
          <p>{say.codeSent(contact)}</p>
          <Field
            label={say.code}
            inputMode="numeric"
            autoComplete="one-time-code"
            value={code.value}
            set={(text) => (code.value = text)}
          />
          <Button kind="main">{say.signIn}</Button>
        </Form>
      )}
      <Progress work={work} />
      <Button kind="quiet" onClick={() => store({ awaitedCode: undefined })}>
        {say.noCode}
      </Button>
    </Screen>
  );
}
