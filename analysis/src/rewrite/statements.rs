//! The text of new statements.

use while_ls_syntax::StmtId;

use super::comments::reindent;
use super::editor::Editor;
use super::outline::ends_with_closer;
use super::script::New;

impl Editor<'_> {
    /// Statements as they should look next to another: on lines of their own if a line break is given.
    pub(super) fn list(
        &mut self,
        news: &[New],
        neighbour: StmtId,
        line_break: Option<&str>,
    ) -> String {
        let mut text = String::new();
        for (at, new) in news.iter().enumerate() {
            if at > 0 {
                text += &self.joint(line_break, self.has_closer(&news[..at]));
            }
            text += &self.statement(new, neighbour, line_break);
        }
        text
    }

    /// Whether the last of some statements ends with a closer.
    pub(super) fn has_closer(&self, news: &[New]) -> bool {
        match news.last().map(New::without_comments) {
            Some(&New::Moved { stmt, .. }) => ends_with_closer(self.tree, stmt),
            last => matches!(last, Some(New::If { .. })),
        }
    }

    /// What follows the last statement before a closer.
    pub(super) fn terminator(&self, news: &[New]) -> &'static str {
        if self.dialect.terminates && (!self.has_closer(news) || self.separates_closers()) {
            ";"
        } else {
            ""
        }
    }

    fn statement(&mut self, new: &New, neighbour: StmtId, line_break: Option<&str>) -> String {
        let tree = self.tree;
        match new {
            New::Block { text, .. } => self.labelled(text, neighbour),
            New::Declaration { text, .. } => text.clone(),
            New::Moved { stmt, text } => {
                let from =
                    [self.dialect.newline, tree.margin(tree.span(&tree.stmts[*stmt].tokens).start)]
                        .concat();
                let to = line_break.map_or_else(
                    || self.line_break(tree.stmts[neighbour].tokens.start),
                    str::to_owned,
                );
                reindent(text, &from, &to)
            }
            New::If { test, then, otherwise } => {
                self.conditional(test, [then, otherwise], neighbour, line_break)
            }
            New::Commented { new, above, beside } => {
                let [before, after] = self.tags(above, beside);
                before + &self.statement(new, neighbour, line_break) + &after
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
        let deeper = line_break.map(|it| [it, &dialect.indent].concat());
        let inner = deeper.as_deref().unwrap_or(" ");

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
            let arm = if arm.is_empty() { &skip } else { arm };
            let (list, terminator) =
                (self.list(arm, neighbour, deeper.as_deref()), self.terminator(arm));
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
