// Uploads a spreadsheet, after showing how it is read.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { counted, joined } from "../../shared/format";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once, warningOf } from "../forms/FormDialog";
import { FileField } from "../forms/fields";
import { explain, readFile, refusal } from "../forms/problems";
import { Fold } from "../ui/parts";
import { toast } from "../ui/toast";
import type { Preview, Profile } from "./choices";
import { FilePreview, type Kind } from "./FilePreview";

interface Call {
  body: Blob;
  query: { profile?: string; remember?: boolean; override?: true };
  headers?: Once;
}

interface Props<Item> extends Kind<Item> {
  hint: string;
  preview: (call: Call) => Promise<Preview>;
  load: (
    call: Call,
  ) => Promise<{ added: string[]; updated: string[]; cancelled?: string[]; notices: string[] }>;
}

interface Chosen {
  file: File | null;
  /** A profile's file. */
  saved: File | null;
  /** What was chosen in the preview, for which files. */
  choices?: { profile: Partial<Profile>; file: File | null; saved: File | null };
}

export function Upload<Item>({ hint, preview: askPreview, load, ...kind }: Props<Item>) {
  const draft = useDraft<Chosen>({ file: null, saved: null });
  const { file, saved, choices } = draft.value;
  const chosen = choices?.file === file && choices.saved === saved ? choices.profile : undefined;
  const [shown, setShown] = useState<{ of: Chosen; preview?: Preview; problem?: ComponentChildren }>();
  /** A file that seemed so, before the column that tells its days apart was ignored. */
  const ofSeveralDays = useRef<File>(null);
  const override = useSignal(false);
  const panel = useRef<HTMLDivElement>(null);

  /** The file as it was when chosen. */
  const bytes = useMemo(() => file && readFile(file, "file"), [file]);
  const answer = useMemo(async () => {
    if (!bytes) return null;
    const body = await bytes;
    const profile = chosen
      ? JSON.stringify(chosen)
      : saved
        ? await (await readFile(saved, "saved")).text()
        : undefined;
    const preview = await askPreview({ body, query: { profile } });
    if (preview.several_days) ofSeveralDays.current = file;
    return { body, preview };
  }, [draft.value]);

  useLayoutEffect(() => {
    const of = draft.value;
    const form = panel.current?.closest("form") as HTMLFormElement;
    answer
      .then(
        (found) => ({ preview: found?.preview }),
        (error) => ({ problem: explain(error, form) }),
      )
      .then((result) => of === draft.value && setShown({ of, ...result }));
  }, [answer]);

  async function review() {
    const { preview } = (await answer) ?? {};
    return preview?.ready && !kind.manyDays
      ? warningOf(doubts(preview, ofSeveralDays.current === file), "Upload anyway")
      : null;
  }

  async function act(headers: Once) {
    const { body, preview } = (await answer) ?? {};
    if (!body || !preview?.ready) throw refusal("", "nothing was added. Mend the problems above first");
    const query = {
      profile: JSON.stringify(preview.profile),
      remember: true,
      override: override.value || undefined,
    };
    const { added, updated, cancelled, notices } = await load({ body, query, headers });
    const done = joined([
      `Added ${counted(added.length, kind.noun)}`,
      updated.length > 0 && `updated ${updated.length}`,
      cancelled?.length && `cancelled ${cancelled.length}`,
    ]);
    // The preview has shown its own already, though without their advice on the API's options.
    const isNews = (notice: string) => !preview.notices.some((seen) => notice.startsWith(seen.slice(0, -1)));
    toast(`${done}.`, { notes: notices.filter(isNews) });
  }

  const isBusy = Boolean(file) && shown?.of !== draft.value;
  return (
    <FormDialog title={`Upload ${kind.noun}s`} action="Upload" wide {...{ draft, review, act, override }}>
      <p class="muted">{hint}</p>
      <FileField
        label="Spreadsheet (CSV, TSV or Excel)"
        cell={draft.at("file")}
        accept=".csv,.tsv,.txt,.xlsx,.xls"
        required
      />
      <div ref={panel} class="stack preview" aria-busy={isBusy || undefined}>
        {shown?.problem && (
          <div class="problem" role="alert">
            {shown.problem}
          </div>
        )}
        {shown?.preview && (
          <FilePreview
            kind={kind}
            // A second choice builds on the first, even before that has been answered.
            preview={
              isBusy ? { ...shown.preview, profile: { ...shown.preview.profile, ...chosen } } : shown.preview
            }
            choose={(profile) => draft.patch({ choices: { profile, file, saved } })}
          />
        )}
      </div>
      <Fold summary="Use a profile saved by the command line">
        <FileField label="Profile (JSON)" cell={draft.at("saved")} accept=".json" />
      </Fold>
    </FormDialog>
  );
}

/** Bookings of the wrong day read without a fault, and can only be cancelled one by one. */
function doubts({ several_days, origin, profile, kept_rows: rows, total_rows }: Preview, seemedSo: boolean) {
  if (several_days || (seemedSo && rows === total_rows))
    return [`All ${counted(rows, "row")} go into this one round, though they seem to be of several days.`];
  return Object.entries(origin === "remembered" ? profile.where : {}).map(
    ([header, values]) =>
      `It keeps the same rows as last time: those where ${header} is ${values.join(" or ")}.`,
  );
}
