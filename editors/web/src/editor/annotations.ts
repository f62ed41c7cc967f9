// Colours and inlay hints for the lines in view. Both come from the server, whose parser alone
// knows where `call` is a keyword.
import { StateEffect, StateField, type Extension, type Range } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type ViewUpdate,
} from "@codemirror/view";
import { element } from "@while-ls/common/dom";
import type { Position } from "@while-ls/common/protocol";
import { fromRange, pluginOf, query, toRange } from "../client";
import { bringsFindings } from "./findings";

interface Hint {
  position: Position;
  label: string | { value: string }[];
  paddingLeft?: boolean;
}

const replaced = StateEffect.define<DecorationSet>();

const field = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) =>
    effects.find((effect) => effect.is(replaced))?.value ?? shown.map(changes),
  provide: (self) => EditorView.decorations.from(self),
});

export function annotations(): Extension {
  const follower = ViewPlugin.define((view) => ({
    update(update: ViewUpdate) {
      // After an edit they wait for the findings, which matter more.
      const hasScrolled = update.viewportMoved && !update.docChanged;
      if (hasScrolled || bringsFindings(update)) setTimeout(() => void annotate(view));
    },
  }));
  return [field, follower];
}

export async function annotate(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const params = { range: toRange(view, view.viewport) };
  const [tokens, hints] = await Promise.all([
    query<{ data: number[] }>(view, "textDocument/semanticTokens/range", params),
    query<Hint[]>(view, "textDocument/inlayHint", params),
  ]);
  if (!tokens || view.state.doc !== doc) return;
  const all = [...colours(view, tokens.data), ...(hints ?? []).map((hint) => widget(view, hint))];
  view.dispatch({ effects: replaced.of(Decoration.set(all, true)) });
}

/** Each token is five numbers, and its place is relative to the one before. */
function colours(view: EditorView, data: number[]): Range<Decoration>[] {
  const types = pluginOf(view).client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes;
  const marks = (types ?? []).map((type) => Decoration.mark({ class: `token-${type}` }));
  const result: Range<Decoration>[] = [];
  let start: Position = { line: 0, character: 0 };
  for (let index = 0; index < data.length; index += 5) {
    const [lines = 0, characters = 0, length = 0, type = 0] = data.slice(index, index + 4);
    start = { line: start.line + lines, character: characters + (lines ? 0 : start.character) };
    const end = { ...start, character: start.character + length };
    const { from, to } = fromRange(view, { start, end });
    const mark = marks[type];
    if (mark && from < to) result.push(mark.range(from, to));
  }
  return result;
}

function widget(view: EditorView, { position, label, paddingLeft }: Hint): Range<Decoration> {
  const text = typeof label === "string" ? label : label.map((part) => part.value).join("");
  const { from } = fromRange(view, { start: position, end: position });
  const hint = new HintWidget(`${paddingLeft ? " " : ""}${text}`);
  return Decoration.widget({ widget: hint, side: 1 }).range(from);
}

class HintWidget extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: HintWidget): boolean {
    return other.text === this.text;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    return element("span", { class: "inlay-hint", "aria-hidden": "true" }, this.text);
  }
}
