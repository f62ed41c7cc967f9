// Why an element is in a set, or is not: the list that asks, and the answer that is shown.
import { element, withCode } from "../dom";
import { blockId, SIDES, type Side } from "../protocol";
import type { Model, Question, Reason } from "./messages";

const collator = new Intl.Collator("en", { numeric: true });

export class Why {
  readonly list = element("select", {
    class: "menu",
    "aria-label": "Why",
    title: "Explain an element at the chosen block. A click on one does the same.",
  });

  private topic?: { side: Side; element: string };
  private question?: Question;
  private answer?: Reason;

  constructor(
    private readonly ask: (question: Question) => void,
    onChange: () => void,
  ) {
    this.list.addEventListener("change", () => {
      const [side, ...words] = this.list.value.split(" ");
      this.choose(side, words.join(" "));
      onChange();
    });
  }

  /** Offers all that occurs in the table. Reasons are about the fixpoint in the flow graph. */
  offer({ table, view, run, firstError }: Model): void {
    const isFixpoint = !view.trace && !run && !firstError;
    this.list.disabled = !isFixpoint || view.kind !== "cfg" || view.analysis === "intervals";
    const elements = new Set<string>();
    for (const { entry, exit, kill, gen } of this.list.disabled ? [] : table.blocks) {
      for (const set of [entry, exit, kill, gen]) for (const text of set ?? []) elements.add(text);
    }
    const sorted = [...elements].sort(collator.compare);
    const groups = SIDES.map((side) => {
      const options = sorted.map((text) => element("option", { value: `${side} ${text}` }, text));
      return element("optgroup", { label: `On ${side}` }, ...options);
    });
    this.list.replaceChildren(element("option", { value: "" }, "Why?"), ...groups);
    const { topic } = this;
    const isKept =
      topic && elements.has(topic.element) && this.question?.analysis === view.analysis;
    // The program may have changed, so the question is asked again.
    this.question = undefined;
    this.choose(isKept ? topic.side : undefined, topic?.element);
  }

  /** Without a side, nothing is explained. */
  choose(name?: string, text?: string): void {
    const side = SIDES.find((candidate) => candidate === name);
    this.topic = side && text && !this.list.disabled ? { side, element: text } : undefined;
    this.list.value = this.topic ? `${side} ${text}` : "";
    if (!this.topic) this.question = this.answer = undefined;
  }

  /** Asks about one of the cursor's blocks. A call has two, so the one that was asked about stays. */
  moveTo({ table, view }: Model, ids: string[]): void {
    const labels = table.blocks.map(({ label }) => label);
    const chosen = labels.filter((label) => ids.includes(blockId(label)));
    const old = this.question?.label;
    const label = chosen.find((it) => it === old) ?? chosen[0] ?? old ?? labels[0];
    if (!this.topic || label === undefined) return;
    const question = { analysis: view.analysis, label, ...this.topic };
    if (isSame(question, this.question)) return;
    this.question = question;
    this.ask(question);
  }

  receive(question: Question, reason: Reason): void {
    if (isSame(question, this.question)) this.answer = reason;
  }

  get path(): number[] {
    return this.answer?.path ?? [];
  }

  get lines(): Node[] | undefined {
    if (!this.answer) return undefined;
    const { reason, calculation } = this.answer;
    return [element("div", {}, ...withCode(reason)), element("code", {}, calculation)];
  }
}

function isSame(one: Question, other: Question | undefined): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
