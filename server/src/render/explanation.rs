//! What `optimize --explain` prints: each pass's change, and the costs before and after.

use while_ls_analysis::{Cost, Optimized, Skipped};

use super::diff::readable_hunks;

pub(crate) fn explanation(original: &str, optimized: &Optimized) -> String {
    let mut out = String::new();
    let (mut text, mut cost) = (original, optimized.before);
    for step in &optimized.steps {
        out += &format!("{}: {}\n", step.pass.name(), step.pass.title());
        if text == *step.text {
            out += "no change\n\n";
        } else {
            let change = readable_hunks(text, &step.text, 2);
            out += &format!("{change}{}\n\n", costs(cost, step.cost));
        }
        (text, cost) = (&step.text, step.cost);
    }
    if optimized.steps.is_empty() {
        out += "No pass changes this program.\n";
    }
    for Skipped { pass, code, reason, .. } in &optimized.skipped {
        out += &format!("{}: skipped `{code}`, as {reason}\n", pass.name());
    }
    optimized.left_out.iter().for_each(|notice| out += &format!("note: {notice}\n"));
    out + &format!("total: {}\n", costs(optimized.before, optimized.after))
}

fn costs(before: Cost, after: Cost) -> String {
    format!(
        "instructions {} → {}, operations {} → {}",
        before.instructions, after.instructions, before.operations, after.operations
    )
}
