/** Saves a reply as a file. A plain link could not send the key. */
export async function download(reply: Promise<Response>, fallbackName: string) {
  const response = await reply;
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1] ?? fallbackName;
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
