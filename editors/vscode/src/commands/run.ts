import type { RunParameters } from "@while-ls/common/protocol";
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
    const parameters = await this.askForInputs(document);
    if (!parameters) return;
    const result = await this.server.request("run", document, parameters);
    const inputs = Object.entries(parameters.inputs).map(([name, value]) => `${name}=${value}`);
    const heading = ["Run", fileName(document), ...inputs].join(" ");
    this.output.replace([heading, ...describeOutcome(result), ""].join("\n"));
    this.output.show(true);
  }

  /** Gives nothing if the user gives up. */
  async askForInputs(document: vscode.TextDocument): Promise<RunParameters | undefined> {
    const answers: [Question, string][] = [];
    for (const question of questionsFor(await this.server.request("inputs", document, {}))) {
      const answer = await this.ask(`Run ${fileName(document)}`, question);
      if (answer === undefined) return undefined;
      answers.push([question, answer]);
    }
    return runParameters(answers);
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
