import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { refusal } from "../forms/problems";
import { toast } from "../ui/toast";
import { Credential } from "./EntryForm";

export function ChangePassword({ email }: { email: string }) {
  const draft = useDraft({ password: "", new_password: "", again: "" });

  async function act() {
    const { again, ...body } = draft.value;
    if (again !== body.new_password) throw refusal("again", "is not the same");
    await api.put("/v1/password", { body });
    toast("Your password is changed, and you are signed out everywhere else.");
  }

  return (
    <FormDialog title="Change your password" action="Change it" act={act}>
      <p>You are signed in as {email}. If you use your agency's account, change its password there.</p>
      <Credential label="Present password" kind="password" cell={draft.at("password")} />
      <Credential label="New password" kind="newPassword" cell={draft.at("new_password")} />
      <Credential label="New password again" kind="again" cell={draft.at("again")} />
    </FormDialog>
  );
}
