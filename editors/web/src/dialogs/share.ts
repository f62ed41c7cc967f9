import { element } from "@while-ls/common/dom";
import { toFragment } from "../link";
import type { Program } from "../program";
import { field, showDialog } from "./dialog";

export async function share(program: Program): Promise<void> {
  const link = new URL(`#${await toFragment(program)}`, location.href).href;
  const input = element("input", { readonly: "", value: link });
  const about = "It holds the program and its settings, and nothing is uploaded.";
  const status = element("p", { role: "status" }, about);
  const closed = showDialog("Share", [field("Link", input), status]);
  input.select();
  try {
    await navigator.clipboard.writeText(link);
    status.textContent = `The link is copied. ${about}`;
  } catch {
    // The link is selected, for the user to copy.
  }
  await closed;
}
