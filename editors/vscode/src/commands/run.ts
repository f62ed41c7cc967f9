import { describeOutcome, questionsFor, runParameters, type Question } from "@while-ls/common/run";
import * as vscode from "vscode";
import { fileName } from "../programs";
import type { Server } from "../server";

/** Asks for a program's inputs, runs it, and prints the outcome. */
export class Runner {
  private readonly output = vscode.window.createOutputChannel("WHILE Run");
  /** The last answer to each prompt, so that running again takes only Enter. */
  private readonly answers = new Map<string, string>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(this.output);
  }

  async run(document: vscode.TextDocument): Promise<void> {
    const title = `Run ${fileName(document)}`;
    const answers: [Question, string][] = [];
    for (const question of questionsFor(await this.server.request("inputs", document, {}))) {
      const answer = await this.ask(title, question);
      if (answer === undefined) return;
      answers.push([question, answer]);
    }

    const parameters = runParameters(answers);
    const result = await this.server.request("run", document, parameters);
    const inputs = Object.entries(parameters.inputs).map(([name, value]) => `${name}=${value}`);
    this.output.replace([[title, ...inputs].join(" "), ...describeOutcome(result), ""].join("\n"));
    this.output.show(true);
  }

  private async ask(title: string, question: Question): Promise<string | undefined> {
    const { prompt, valid, advice } = question;
    const answer = await vscode.window.showInputBox({
      title,
      prompt,
      value: this.answers.get(prompt),
      ignoreFocusOut: true,
      validateInput: (text) => (valid.test(text) ? undefined : advice),
    });
    if (answer !== undefined) this.answers.set(prompt, answer);
    return answer;
  }
}
