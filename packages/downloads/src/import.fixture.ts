import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@laspeyres/market";
import { onTestFinished } from "vitest";
import { importDownloads, type ImportOptions } from "./index.js";

type Files = Record<string, string>;

export const NEW_YORK = { currency: "USD", exchange: "XNYS" };

export const lines = (...rows: string[]) => `${rows.join("\n")}\n`;

/** Imports `downloads` into a folder that holds `existing`. `market` is undefined if there is no folder afterwards. */
export async function imported(downloads: Files, options: ImportOptions = {}, existing?: Files) {
  const root = mkdtempSync(join(tmpdir(), "laspeyres-downloads-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const folder = join(root, "market");
  if (existing) mkdirSync(folder);
  for (const [name, content] of Object.entries(existing ?? {})) writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(downloads)) writeFileSync(join(root, name), content);

  const warnings: string[] = [];
  let refusal = "";
  const paths = Object.keys(downloads).map((name) => join(root, name));
  await importDownloads(paths, folder, { ...options, warn: (message) => warnings.push(message) }).catch(
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      refusal = error.message;
    },
  );
  const market: Files | undefined = existsSync(folder)
    ? Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]))
    : undefined;
  const short = (text: string) => text.replaceAll(join(root, "/"), "");
  return { market, refusal: short(refusal), warnings: short(warnings.join("\n")) };
}
