// The optimised program as a diff, to apply or to leave.
import { diff, unifiedMergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { element, select } from "@while-ls/common/dom";
import { messageOf } from "@while-ls/common/errors";
import { describeProof } from "@while-ls/common/proof";
import { PASSES } from "@while-ls/common/protocol";
import type { Editor } from "../editor/editor";
import { actionButton, field, showDialog } from "./dialog";

export async function optimize({ view, ask }: Editor): Promise<void> {
  const original = view.state.doc.toString();
  const preview = new EditorView();
  const status = element("p", { role: "status" });
  const explanation = element("pre", { tabindex: 0 });
  const apply = actionButton("Apply");
  let optimized = original;

  const show = (text: string, summary: string, steps = ""): void => {
    optimized = text;
    apply.disabled = text === original;
    status.textContent = summary;
    explanation.textContent = steps;
    const extensions = [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Optimized program" }),
      lineNumbers(),
      unifiedMergeView({ original, mergeControls: false }),
    ];
    preview.setState(EditorState.create({ doc: text, extensions }));
  };
  const run = async (pass: string): Promise<void> => {
    show(original, "Optimizing…");
    const result = await ask("optimize", { passes: pass ? [pass] : undefined }).catch(messageOf);
    if (passes.value !== pass) return;
    if (typeof result === "string") show(original, result);
    else if (result.text === original) show(original, "Nothing to optimize.");
    else {
      const summary = `Red lines go, and green ones come. ${describeProof(result)}`;
      show(result.text, summary, result.explanation);
    }
  };
  const passes = select(
    "Passes",
    { "": "The default pipeline", ...PASSES },
    (pass) => void run(pass),
  );
  void run("");

  const details = element("details", {}, element("summary", {}, "Explanation"), explanation);
  const content = [field("Passes", passes), status, preview.dom, details];
  const isApplied = await showDialog("Optimize", content, apply);
  preview.destroy();
  if (!isApplied) return;
  // Only what differs is replaced, so that the cursor stays where it is.
  const changes = diff(original, optimized, { timeout: 200 }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: optimized.slice(fromB, toB),
  }));
  view.dispatch({ changes, userEvent: "fix" });
  view.focus();
}
