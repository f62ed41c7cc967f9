//! Statements and definitions to fill in, spelled as the file spells them.

use while_ls_syntax::{Dialect, Tree};

use crate::answers::{Completion, CompletionKind};

pub(super) fn snippets(
    tree: &Tree,
    dialect: &Dialect,
    is_top_level: bool,
) -> impl Iterator<Item = Completion> + use<> {
    let [if_, else_, while_, skip, truth] =
        ["if", "else", "while", "skip", "true"].map(|word| dialect.keyword(word));
    let head = |keyword: &str, introducer: &str| match dialect.writes_then {
        true => format!("{keyword} ${{1:{truth}}} {}", dialect.keyword(introducer)),
        false => format!("{keyword} (${{1:{truth}}})"),
    };
    let terminator = if dialect.terminates { ";" } else { "" };
    let body = |stop: u8| format!("\n\t${{{stop}:{skip}}}{terminator}\n");
    let (opener, between, if_closer, while_closer) = if tree.is_closed {
        let (if_closer, while_closer) = &dialect.closers;
        (String::new(), else_.clone(), dialect.keyword(if_closer), dialect.keyword(while_closer))
    } else {
        let (opener, closer) = &dialect.brackets;
        (format!(" {opener}"), format!("{closer} {else_} {opener}"), closer.clone(), closer.clone())
    };
    let then = format!("{}{opener}{}", head(&if_, "then"), body(2));
    let [for_, to, do_, repeat, until, proc, val, res, is, end, func, return_] =
        ["for", "to", "do", "repeat", "until", "proc", "val", "res", "is", "end", "func", "return"]
            .map(|word| dialect.keyword(word));
    let counted = format!("{for_} ${{1:i}}{}${{2:1}} {to} ${{3:n}} {do_}", dialect.assign);
    let for_closer = if while_closer.eq_ignore_ascii_case("endwhile") {
        dialect.keyword("endfor")
    } else {
        while_closer.clone()
    };
    let (func_opener, func_closer) = if opener == " {" { ("{", "}") } else { (&*is, &*end) };
    let value = format!("\n\t{return_} ${{3:0}}{terminator}\n");
    let definitions = [
        (
            format!("{proc} …"),
            format!("{proc} ${{1:p}}({val} ${{2:x}}, {res} ${{3:y}}) {is}{}{end}$0", body(4)),
        ),
        (
            format!("{func} …"),
            format!("{func} ${{1:f}}(${{2:x}}) {func_opener}{value}{func_closer}$0"),
        ),
    ];
    let snippets = [
        (format!("{if_} …"), format!("{then}{if_closer}$0")),
        (format!("{if_} … {else_} …"), format!("{then}{between}{}{if_closer}$0", body(3))),
        (
            format!("{while_} …"),
            format!("{}{opener}{}{while_closer}$0", head(&while_, "do"), body(2)),
        ),
        (format!("{for_} …"), format!("{counted}{opener}{}{for_closer}$0", body(4))),
        (format!("{repeat} …"), format!("{repeat}{}{until} ${{2:{truth}}}$0", body(1))),
    ];
    let all = snippets.into_iter().chain(definitions.into_iter().filter(move |_| is_top_level));
    all.map(|(label, text)| Completion {
        replaces: None,
        label,
        detail: None,
        kind: CompletionKind::Snippet,
        snippet: Some(text),
    })
}
