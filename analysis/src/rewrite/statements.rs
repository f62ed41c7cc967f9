//! The text of new statements.

use while_ls_syntax::StmtId;

use super::editor::Editor;
use super::script::New;

impl Editor<'_> {
    /// Statements as they should look next to another. If the joint has a line end, what follows
    /// that is their margin.
    pub(super) fn list(&mut self, news: &[New], neighbour: StmtId, joint: &str) -> String {
        let texts: Vec<String> =
            news.iter().map(|new| self.statement(new, neighbour, joint)).collect();
        texts.join(joint)
    }

    fn statement(&mut self, new: &New, neighbour: StmtId, joint: &str) -> String {
        let line_break = joint.find(['\n', '\r']).map(|at| &joint[at..]);
        match new {
            New::Block { text, .. } => self.labelled(text, neighbour),
            New::Declaration(text) => text.clone(),
            New::Moved { stmt, text } => {
                let first = |stmt: StmtId| self.tree.stmts[stmt].tokens.start;
                let to =
                    line_break.map_or_else(|| self.line_break(first(neighbour)), str::to_owned);
                text.replace(&self.line_break(first(*stmt)), &to)
            }
            New::If { test, then, otherwise } => {
                self.conditional(test, [then, otherwise], neighbour, line_break)
            }
        }
    }

    fn conditional(
        &mut self,
        test: &str,
        arms: [&[New]; 2],
        neighbour: StmtId,
        line_break: Option<&str>,
    ) -> String {
        let (dialect, is_closed) = (self.dialect, self.tree.is_closed);
        let outer = line_break.unwrap_or(" ");
        let inner = line_break.map_or(" ".to_owned(), |it| [it, &dialect.indent].concat());
        let joint = line_break.map_or("; ".to_owned(), |_| self.line_joint(&inner));
        let terminator = if dialect.terminates { ";" } else { "" };

        let test = self.labelled(test, neighbour);
        let mut text = dialect.keyword("if");
        text += &if dialect.writes_then {
            format!(" {test} {}", dialect.keyword("then"))
        } else {
            format!(" ({test})")
        };
        for (arm, is_else) in arms.into_iter().zip([false, true]) {
            if is_else && arm.is_empty() {
                break;
            }
            if is_else {
                text += if is_closed { outer } else { " " };
                text += &dialect.keyword("else");
            }
            let skip = [New::skip(dialect)];
            let list = self.list(if arm.is_empty() { &skip } else { arm }, neighbour, &joint);
            let (open, close) = &dialect.brackets;
            text += &match (is_closed, line_break, open.as_str()) {
                (true, ..) => format!("{inner}{list}{terminator}"),
                (false, None, "(") => format!(" ({list})"),
                (false, ..) => format!(" {open}{inner}{list}{terminator}{outer}{close}"),
            };
        }
        if is_closed { [&text, outer, &dialect.closers.0].concat() } else { text }
    }
}
