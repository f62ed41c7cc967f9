import { element, select } from "@while-ls/common/dom";
import { CHOICES, HINTS, type Program } from "../program";
import { field, showDialog } from "./dialog";

const LABELS = {
  language: "Language",
  liveAtExit: "Live at exit, without an “out” line",
  interpretation: "Interpretation of operators",
  forBound: "The bound of “for i := a to b”",
} as const;

const KEYS = [
  ["Ctrl+.", "Go to the fixes at the cursor"],
  ["Ctrl+I", "Show the sets at the cursor"],
  ["F8", "Go to the next finding"],
  ["F2, F12", "Rename, go to the definition"],
  ["Ctrl+Enter", "Run"],
  ["Escape, Tab", "Leave the editor"],
] as const;

export async function showSettings(
  program: Program,
  change: (part: Partial<Program>) => void,
): Promise<void> {
  const choices = (Object.keys(LABELS) as (keyof typeof LABELS)[]).map((key) => {
    const list = select<string>(LABELS[key], CHOICES[key], (value) => change({ [key]: value }));
    list.value = program[key];
    return field(LABELS[key], list);
  });

  const shown = new Set(program.hints);
  const hints = Object.entries(HINTS).map(([hint, label]) => {
    const box = element("input", { type: "checkbox" });
    box.checked = shown.has(hint);
    box.addEventListener("change", () => {
      if (!shown.delete(hint)) shown.add(hint);
      change({ hints: [...shown] });
    });
    return field(label, box);
  });

  const keys = KEYS.map(([key, does]) => element("p", {}, element("kbd", {}, key), " ", does));
  await showDialog("Settings", [
    ...choices,
    element("h3", {}, "Hints in the text"),
    ...hints,
    element("h3", {}, "Keys (⌘ for Ctrl on a Mac)"),
    ...keys,
    element("p", {}, element("a", { href: "licences.txt", target: "_blank" }, "Licences")),
  ]);
}
