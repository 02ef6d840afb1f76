// Bundles each page into dist/. A file that is already right is left alone, so a running service never
// reads half of one.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";

const BROWSERS = {
  desk: ["chrome117", "firefox125", "safari17.4"],
  driver: ["chrome80", "firefox78", "ios13"],
  rider: ["chrome80", "firefox78", "ios13"],
};
const ENTRIES = ["index.html", "main.tsx", "worker.ts", "map.ts", "../shared/icon.svg"];

async function bundle(page, target) {
  const { outputFiles } = await build({
    entryPoints: ENTRIES.map((name) => `${page}/${name}`).filter(existsSync),
    entryNames: "[name]",
    outdir: `dist/${page}`,
    loader: { ".html": "copy", ".svg": "copy", ".png": "file" },
    target,
    // esbuild cannot rewrite it, and the fault that it knows of in old Safari is in a rare corner.
    supported: { destructuring: true },
    format: "esm",
    bundle: true,
    minify: true,
    sourcemap: "linked",
    write: false,
  });
  return outputFiles;
}

/** A bundle holds other people's code, whose licences must go with it. */
function licences() {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const bundled = Object.keys(packages).filter((folder) => folder && !packages[folder].dev);
  const texts = bundled.map((folder) => `${folder}\n\n${readFileSync(`${folder}/LICENSE`, "utf8")}`);
  return { path: resolve("dist/licences.txt"), contents: Buffer.from(texts.join("\n\n")) };
}

function write({ path, contents }) {
  if (existsSync(path) && readFileSync(path).equals(contents)) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `generated/${process.pid}.tmp`;
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

const files = (await Promise.all(Object.entries(BROWSERS).map((entry) => bundle(...entry)))).flat();
files.push(licences());
mkdirSync("generated", { recursive: true });
files.forEach(write);
for (const entry of readdirSync("dist", { recursive: true, withFileTypes: true })) {
  const path = resolve(entry.parentPath, entry.name);
  if (entry.isFile() && !files.some((file) => file.path === path)) rmSync(path, { force: true });
}
