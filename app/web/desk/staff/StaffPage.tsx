// Who may use the service: its users and its keys.

import type { VNode } from "preact";
import type { Output } from "../../shared/api";
import { useLive } from "../core/live";
import { api, session } from "../core/session";
import { authorText } from "../messages/history";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Empty, Fold, Loading, PageHead, Table } from "../ui/parts";
import {
  AddKey,
  AddUser,
  EditUser,
  KEY_ROLES,
  type Key,
  moment,
  RemoveUser,
  ResetUser,
  RevokeKey,
  type Saving,
  type User,
} from "./dialogs";

const MOST_CHANGES = 100;
const DEEDS: Record<string, string> = {
  user_added: "Added",
  user_changed: "Changed",
  user_reset: "Reset",
  user_removed: "Removed",
  key_created: "Added the key",
  key_revoked: "Revoked the key",
};

function deedText({ kind, after }: Output<"HistoryItem">) {
  if (kind === "rider_erased") return "Erased a rider";
  if (kind === "round_erased") return `Erased the round of ${moment(String(after.start))}`;
  return `${DEEDS[kind]} ${after.name} (${KEY_ROLES[after.role as Key["role"]]})`;
}

export function StaffPage() {
  const [found, onSaved] = useLive(
    (signal) =>
      Promise.all([
        api.get("/v1/users", { signal }),
        api.get("/v1/keys", { signal }),
        api.get("/v1/staff/history", { signal }),
      ]),
    [],
  );
  if (!found) return <Loading />;
  const [users, keys, history] = found;
  const live = keys.items.filter((key) => !key.revoked_at);
  return (
    <>
      <PageHead title={<h2>Users</h2>}>
        <Button class="primary" onClick={() => openDialog(<AddUser onSaved={onSaved} />)}>
          Add a user
        </Button>
      </PageHead>
      <div class="card">
        <Table class="listing" aria-label="Users" columns={["Name", "Role", "Last signed in", "Change"]}>
          {users.items.map((user) => (
            <UserLine key={user.id} user={user} onSaved={onSaved} />
          ))}
        </Table>
      </div>
      <PageHead title={<h2>Keys</h2>}>
        <Button onClick={() => openDialog(<AddKey onSaved={onSaved} />)}>Add a key</Button>
      </PageHead>
      <div class="card">
        {live.length ? (
          <Table class="listing" aria-label="Keys" columns={["Name", "Role", "Made", "Change"]}>
            {live.map((key) => (
              <KeyLine key={key.id} of={key} onSaved={onSaved} />
            ))}
          </Table>
        ) : (
          <Empty title="No keys" advice="A key lets a program or a wall screen use the service." />
        )}
      </div>
      <Fold summary="History">
        <Changes items={history.items} />
      </Fold>
    </>
  );
}

const opener = (label: string, of: string, dialog: VNode, kind?: string) => (
  <Button class={kind} aria-label={`${label} ${of}`} onClick={() => openDialog(dialog)}>
    {label}
  </Button>
);

function UserLine(props: Saving & { user: User }) {
  const { id, name, email, role, signed_in_at } = props.user;
  const isMe = id === session.value.caller?.key_id;
  return (
    <tr>
      <th scope="row">
        {name} {isMe && <Badge tone="plain">You</Badge>}
        {name !== email && <small>{email}</small>}
      </th>
      <td>{KEY_ROLES[role]}</td>
      <td>{signed_in_at ? moment(signed_in_at) : <Badge tone="warn">Invited</Badge>}</td>
      <td>
        <div class="actions">
          {opener("Edit", name, <EditUser {...props} />)}
          {!isMe && opener("Reset", name, <ResetUser {...props} />)}
          {!isMe && opener("Remove", name, <RemoveUser {...props} />, "danger")}
        </div>
      </td>
    </tr>
  );
}

function KeyLine(props: Saving & { of: Key }) {
  const { id, name, role, created_at } = props.of;
  return (
    <tr>
      <th scope="row">
        {name}
        <small>mt_{id}_…</small>
      </th>
      <td>{KEY_ROLES[role]}</td>
      <td>{moment(created_at)}</td>
      <td>{opener("Revoke", name || id, <RevokeKey {...props} />, "danger")}</td>
    </tr>
  );
}

const Changes = ({ items }: { items: Output<"HistoryItem">[] }) => (
  <ol class="history" aria-label="History">
    {items
      .slice(-MOST_CHANGES)
      .reverse()
      .map((item) => (
        <li key={item.change}>
          {deedText(item)}
          <small>
            {moment(item.at)}, {authorText(item.by)}
          </small>
        </li>
      ))}
  </ol>
);
