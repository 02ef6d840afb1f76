// Sets up and tests the mail server and the text provider through which riders are told of their trips.

import type { ComponentChildren } from "preact";
import type { Input } from "../../shared/api";
import { clockTime } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { type Cell, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Choice, CountField, FieldRow, TextField } from "../forms/fields";
import { refusal } from "../forms/problems";
import { TimeOfDayField } from "../forms/times";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Facts, Fold, Loading, PageHead } from "../ui/parts";
import { reporting, toast } from "../ui/toast";

type Senders = Input<"Senders">;
type Channel = "text" | "email";
type Fields = (props: { draft: Cell<Senders> }) => ComponentChildren;

const SENDERS = "/v1/messages/senders";
const NOUNS = { text: "texts", email: "emails" };

export function SendersPage() {
  const [found, reload] = useLive(
    (signal) => Promise.all([api.get(SENDERS, { signal }), api.get("/v1/messages/unreached", { signal })]),
    [],
  );
  if (!found) return <Loading />;
  const [senders, { failing }] = found;
  const { text, email } = senders;

  /** The form starts from the settings as they are now. */
  const edit = (title: string, Fields: Fields, changes: Senders = {}, action = "Save") =>
    reporting(async () => {
      const { value, ...seen } = await api.tagged(SENDERS);
      openDialog(<Edit before={{ ...value, ...changes }} {...{ title, Fields, action, seen, reload }} />);
    });

  const card = (channel: Channel, Fields: Fields, children: ComponentChildren) => (
    <section class="card stack sender">
      <PageHead title={<h2>{channel === "text" ? "Texts" : "Emails"}</h2>}>
        {senders[channel] && (
          <Button onClick={() => openDialog(<Test channel={channel} />)}>Send a test {channel}</Button>
        )}
        <Button onClick={edit(`Send ${NOUNS[channel]}`, Fields)}>
          {senders[channel] ? "Change" : "Set up"} {NOUNS[channel]}
        </Button>
        {senders[channel] && (
          <Button class="danger" onClick={edit(`Stop ${NOUNS[channel]}?`, Stop, { [channel]: null }, "Stop")}>
            Stop {NOUNS[channel]}
          </Button>
        )}
      </PageHead>
      {failing[channel] && <Badge tone="bad">Failing: {failing[channel]}</Badge>}
      {children}
    </section>
  );

  return (
    <>
      <p class={text || email ? undefined : "advice warn"}>
        {text || email
          ? "Riders get a confirmation, a reminder, word that their van is near, and any real change. Each can opt out."
          : "Nothing is sent until you set up texts or emails. Until then, riders sign in with a link from their record."}
      </p>
      <section class="card stack sender">
        <PageHead title={<h2>What riders are told</h2>}>
          <Button onClick={edit("What riders are told", WordingFields)}>Edit</Button>
        </PageHead>
        <Facts
          facts={{
            From: senders.agency_name ?? "Not set, so riders cannot tell who writes",
            "Office phone": senders.office_phone ?? "Not set, so riders are given no number to call",
            Reminder: `${clockTime(senders.remind_at)} on the day before`,
            "Van is near": `${senders.near_min} min before the pickup`,
          }}
        />
      </section>
      {card(
        "text",
        TextFields,
        text ? (
          <Facts facts={{ From: text.from_number, Account: text.account_sid }} />
        ) : (
          <p>You need a Twilio account, and a number of it that may send texts.</p>
        ),
      )}
      {card(
        "email",
        MailFields,
        email ? (
          <Facts facts={{ From: email.from_address, Server: `${email.host}:${email.port}` }} />
        ) : (
          <p>You need your mail provider's SMTP settings.</p>
        ),
      )}
    </>
  );
}

function Edit(props: {
  title: string;
  action: string;
  before: Senders;
  Fields: Fields;
  seen: { etag: string };
  reload: () => void;
}) {
  const { title, action, before, Fields, seen, reload } = props;
  const draft = useDraft(before);

  async function act(headers: Guard) {
    await api.put(SENDERS, { body: draft.value, headers });
    reload();
  }

  return (
    <FormDialog danger={Fields === Stop} {...{ title, action, draft, seen, act }}>
      <Fields draft={draft} />
    </FormDialog>
  );
}

const Stop: Fields = () => <p>Its password is erased, and so is whatever waits to be sent this way.</p>;

const WordingFields: Fields = ({ draft }) => (
  <>
    <FieldRow>
      <TextField label="Agency's name" cell={draft.at("agency_name")} />
      <TextField label="Office phone" type="tel" cell={draft.at("office_phone")} />
    </FieldRow>
    <FieldRow>
      <TimeOfDayField label="Remind on the day before at" cell={draft.at("remind_at")} required />
      <CountField label="Van is near, minutes ahead" cell={draft.at("near_min")} min={1} max={60} />
    </FieldRow>
    <TextField label="Country of phone numbers" hint="Two letters, such as US" cell={draft.at("country")} />
  </>
);

const TextFields: Fields = ({ draft }) => {
  const text = draft.at("text").or({ account_sid: "", auth_token: "", from_number: "" });
  return (
    <>
      <p>Riders with a phone number on their record are texted from now on, unless they have opted out.</p>
      <TextField label="Account SID" cell={text.at("account_sid")} required />
      <TextField label="Auth token" type="password" cell={text.at("auth_token")} required />
      <TextField label="From number" type="tel" cell={text.at("from_number")} required />
      <Fold summary="Another provider with Twilio's API">
        <TextField label="API address" placeholder="https://api.twilio.com" cell={text.at("api_url")} />
      </Fold>
    </>
  );
};

const MailFields: Fields = ({ draft }) => {
  const email = draft.at("email").or({ host: "", port: 587, security: "starttls", from_address: "" });
  return (
    <>
      <TextField label="From address" cell={email.at("from_address")} required />
      <TextField label="Server" placeholder="smtp.example.org" cell={email.at("host")} required />
      <FieldRow>
        <CountField label="Port" cell={email.at("port")} min={1} max={65535} />
        <Choice
          label="Security"
          cell={email.at("security")}
          options={[
            ["starttls", "STARTTLS (port 587)"],
            ["tls", "TLS (port 465)"],
            ["none", "None"],
          ]}
        />
      </FieldRow>
      <FieldRow>
        <TextField label="User name" cell={email.at("username")} />
        <TextField label="Password" type="password" cell={email.at("password")} />
      </FieldRow>
    </>
  );
};

function Test({ channel }: { channel: Channel }) {
  const draft = useDraft({ to: "" });

  async function act() {
    const { failure } = await api.post("/v1/messages/test", { body: draft.value });
    if (failure) throw refusal("", `it was not sent: ${failure}`);
    toast(`It is on its way to ${draft.value.to}. Check that it arrives.`);
  }

  return (
    <FormDialog title={`Send a test ${channel}`} action="Send" {...{ draft, act }}>
      <TextField label={channel === "text" ? "Your phone" : "Your email"} cell={draft.at("to")} required />
    </FormDialog>
  );
}
