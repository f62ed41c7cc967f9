use while_ls_analysis::{Code, Filling, Grade};
use while_ls_tests::fixes::open;
use while_ls_tests::random::{self, Shape};

use crate::sheet::{ANALYSES, answers, count, filled_in, marks};

fn wrong_answers(text: &str) -> Vec<String> {
    let snapshot = open(text);
    let wrong = snapshot.diagnostics().iter().filter(|it| it.code == Code::WrongAnswer);
    wrong.map(|it| it.message.clone()).collect()
}

fn grades(text: &str) -> Vec<Grade> {
    marks(text).iter().map(|mark| mark.grade).collect()
}

#[test]
fn the_solution_is_all_right_in_every_spelling_of_the_program() {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check(60, shape, |case| {
            for (analysis, ..) in ANALYSES {
                let fix = open(case.text()).exercise(analysis, Filling::Solution).unwrap();
                let solved = fix.apply(case.text());
                let marks = marks(&solved);
                assert!(marks.len() >= 2 * case.program.blocks().len(), "{solved}");
                assert_eq!(count(&marks, Grade::Right), marks.len(), "{solved}");
            }
        });
    }
}

#[test]
fn the_references_sets_are_right_in_any_order_and_spacing() {
    random::check(80, Shape::WHILE, |case| {
        let mut rng = case.rng();
        for (_, problem, symbol) in ANALYSES {
            let mut answers = answers(case, problem);
            for answer in &mut answers {
                rng.shuffle(&mut answer.elements);
                for element in answer.elements.iter_mut().filter(|_| rng.bool()) {
                    *element = element.replace(" * ", " × ").replace(" + ", "+");
                }
            }
            let symbol = if rng.bool() { symbol.to_lowercase() } else { symbol.to_owned() };
            let text = filled_in(case, &symbol, &answers);
            assert_eq!(count(&marks(&text), Grade::Right), answers.len(), "{text}");
        }
    });
}

#[test]
fn one_element_left_out_is_one_wrong_answer() {
    random::check(80, Shape::WHILE, |case| {
        let mut rng = case.rng();
        for (_, problem, symbol) in ANALYSES {
            let mut answers = answers(case, problem);
            let full: Vec<_> = answers.iter_mut().filter(|it| !it.elements.is_empty()).collect();
            let Some(answer) = rng.choice(full) else { continue };
            let gone = answer.elements.remove(rng.usize(..answer.elements.len()));
            let label = answer.label;
            let text = filled_in(case, symbol, &answers);
            let marks = marks(&text);
            assert_eq!(count(&marks, Grade::Right), answers.len() - 1, "{text}");
            let wrong = marks.iter().find(|it| it.grade == Grade::Wrong).expect(&text);
            assert_eq!((wrong.label, &wrong.missing), (Some(label), &vec![gone]), "{text}");
            assert_eq!(wrong_answers(&text).len(), 1, "{text}");
        }
    });
}

/// The sets of a program whose block is changed are those of a student who misreads that block.
#[test]
fn a_slip_that_is_carried_on_counts_once() {
    let program = |middle: &str| {
        format!(
            "out r;\n[a := p + q]1; [b := a]2; [c := 2]3; [{middle}]4; [d := c]5;\n\
             while [d > 0]6 do [d := d - 1]7;\n[r := b + c + (p + q) + (u + v) + m]8"
        )
    };
    for ((analysis, ..), misread) in ANALYSES.into_iter().zip([
        "m := u + v + w",
        "m := u + v + w",
        "m := u",
        "p := u + v",
        "skip",
        "b := u + v",
        "m := 1",
    ]) {
        let other = program(misread);
        let solved = open(&other).exercise(analysis, Filling::Solution).unwrap().apply(&other);
        let text = solved.replace(&format!("[{misread}]4"), "[m := u + v]4");
        let marks = marks(&text);
        assert_eq!(count(&marks, Grade::Wrong), 1, "{analysis:?} in:\n{text}");
        assert!(count(&marks, Grade::Follows) >= 2, "{analysis:?} in:\n{text}");
    }
}

#[test]
fn a_solution_that_is_not_the_best_is_wrong_for_that_reason() {
    // `y` goes round the loop, and nothing reads it.
    let text = "out;\ny := 1;\nwhile x > 0 do x := x - 1
        // LV_entry(2) = {x, y}; LV_exit(2) = {x, y}; LV_entry(3) = {x, y}; LV_exit(3) = {x, y}";
    assert_eq!(grades(text), [Grade::Wrong, Grade::Follows, Grade::Follows, Grade::Follows]);
    assert!(marks(text)[0].reason.contains("not the best"), "{}", marks(text)[0].reason);

    // Nielson, Nielson and Hankin, section 2.1.1: `x + y` stays available in the loop.
    let text = "z := x + y;\nwhile c > 0 do skip
        // AE_entry(2) = {}; AE_exit(2) = {}; AE_entry(3) = {}; AE_exit(3) = {}";
    assert_eq!(grades(text), [Grade::Wrong, Grade::Follows, Grade::Follows, Grade::Follows]);
    assert!(marks(text)[0].reason.contains("not the best"), "{}", marks(text)[0].reason);
}

#[test]
fn names_blanks_and_empty_sets_have_several_spellings() {
    let text =
        "out;\nx := 1;  // lventry = ∅; LV_EXIT = { x }\nprint x  // LVentry(2) = ?; lv_exit(2)={}";
    assert_eq!(grades(text), [Grade::Right, Grade::Right, Grade::Blank, Grade::Right]);
}

#[test]
fn a_hint_names_one_element_and_not_the_set() {
    let [hint] =
        wrong_answers("out r;\nr := first + second + third  // LV_entry = {}").try_into().unwrap();
    let named = ["`first`", "`second`", "`third`"].iter().filter(|&&name| hint.contains(name));
    assert_eq!(named.count(), 1, "{hint}");
}

#[test]
fn a_calculation_is_marked_by_its_result() {
    let graded = |answer: &str| grades(&format!("out y;\nx := 1; // {answer}\ny := x"));
    assert_eq!(graded("LV_exit(1) = LV_entry(2) = {x}"), [Grade::Right]);
    assert_eq!(graded(r"LV_exit = ({y} \ {y}) ∪ {x} = {x}"), [Grade::Right]);
    assert_eq!(graded("LV_exit = {x} - {x} = {}"), [Grade::Wrong]);
    assert_eq!(graded("LV_exit = {x}, {y}"), [Grade::Wrong]);
    assert_eq!(graded("LV_entry = {} LV_exit = {x}, as y := x reads it"), [Grade::Right; 2]);
    for first in ["{(y}", "{y; z}", "⊥", "∅"] {
        assert_eq!(graded(&format!("LV_exit = {first} = {{x}}")), [Grade::Right], "{first}");
    }
    // An equation alone is no answer.
    assert_eq!(graded("LV_exit = {x} - {x}"), []);
}

#[test]
fn a_sheet_is_not_fixed_in_bulk() {
    let refusal = open("out y;\nx := 1; // LV_exit = {}\ny := 2").fix_all(&[]).unwrap_err();
    assert!(refusal.message.contains("answers"), "{refusal:?}");
}
