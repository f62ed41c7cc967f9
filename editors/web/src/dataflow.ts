// The extension's panel, beside the playground's editor.
import { element } from "@while-ls/common/dom";
import type { File } from "@while-ls/common/panel/exports";
import { PanelFeed } from "@while-ls/common/panel/feed";
import type { View } from "@while-ls/common/panel/messages";
import { PanelPage } from "@while-ls/common/panel/page";
import { fromRange, toRange } from "./client";
import { askForInputs } from "./dialogs/inputs";
import type { Editor } from "./editor/editor";

export interface DataflowEvents {
  onView(view: View): void;
  /** Runs what the user asked for, and tells them if it fails. */
  attempt(action: () => unknown): void;
}

export class Dataflow {
  readonly element = element("section", { id: "dataflow", "aria-label": "Dataflow" });
  readonly feed = new PanelFeed({
    post: (message) => this.page.receive(message),
    isVisible: () => true,
  });
  private readonly page: PanelPage;

  constructor(events: DataflowEvents) {
    this.page = new PanelPage(this.element, {
      post: (message) => {
        if (message.type === "view") events.onView(message.view);
        events.attempt(() => this.feed.receive(message));
      },
      startLayoutWorker: () => Promise.resolve(new Worker("graphviz.js", { type: "module" })),
    });
  }

  follow({ view, uri, ask }: Editor, shown: Partial<View>): void {
    this.page.choose(shown);
    this.feed.follow({
      uri,
      name: "program",
      ask,
      askForInputs: () => askForInputs(ask),
      cursor: () => toRange(view, view.state.selection.main).start,
      reveal(range) {
        const { from, to } = fromRange(view, range);
        view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
        // On a tablet, the focus would cover the panel with a keyboard.
        if (matchMedia("(pointer: fine)").matches) view.focus();
      },
      save: download,
    });
  }
}

export function download({ name, content }: File): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
