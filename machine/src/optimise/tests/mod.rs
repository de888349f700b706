//! What the optimiser makes of small programs. That it keeps their results is tested against the rules, in `tests/`.

mod notation;

use super::{CallGraph, Equations, Mode, Optimiser};
use crate::core::Expr;
use notation::Text;

const LIBRARY: &str = "
    (upto a b (case (== a b) (True Nil) (False (Cons a (upto (+ a 1) b)))))
    (sum xs (case xs (Nil 0) (Cons y ys (+ y (sum ys)))))
    (map f xs (case xs (Nil Nil) (Cons y ys (Cons (f y) (map f ys)))))
    (filter p xs (case xs (Nil Nil) (Cons y ys (case (p y) (True (Cons y (filter p ys))) (False (filter p ys))))))
    (take i n xs (case (== i n) (True Nil) (False (case xs (Nil Nil) (Cons y ys (Cons y (take (+ i 1) n ys)))))))
    (plus a b (+ a b))
    (equals a b (== a b))
    (slow n (case (== n 9) (True 0) (False (+ 1 (slow (+ n 1))))))
    (total acc xs (case xs (Nil acc) (Cons y ys (total (+ acc (slow y)) ys))))
    (coin (case free (False 0) (True 1)))";

/// The optimised bodies of all that `main` reaches, its own first.
fn optimised(definitions: &str) -> Vec<String> {
    let mut text = Text::read(&format!("{definitions} {LIBRARY}"));
    let goal = text.function("main").unwrap();
    let world = CallGraph::default().explore(goal, &text.program);
    let mut optimiser = Optimiser::new(Mode { world, equations: Equations::Enumerated, goal: Some(goal) });
    optimiser.optimise(goal, &mut text.program);
    let (mut reached, mut bodies) = (vec![goal], Vec::new());
    while let Some(&function) = reached.get(bodies.len()) {
        let body = &optimiser.definition(function).body;
        bodies.push(text.show(body));
        body.contains(|expr| {
            if let Expr::Call(callee, _) | Expr::Partial(callee, _) = expr
                && !reached.contains(callee)
            {
                reached.push(*callee);
            }
            false
        });
    }
    bodies
}

#[track_caller]
fn check(body: &str, wanted: &str) {
    assert_eq!(optimised(&format!("(main {body})"))[0], wanted);
}

#[test]
fn known_constructors_calls_and_numbers_are_reduced() {
    check("(case (Pair 1 fail) (Pair a b (plus a 2)))", "3");
    check("(let f (plus 1) (Pair (f 1) (f 2)))", "(Pair 2 3)");
    check("(case Nil (Cons y ys y))", "fail");
    check("(let unused (slow 0) 1)", "1");
}

#[test]
fn work_and_choices_stay_shared() {
    check("(let x (slow 0) (Pair x x))", "(let x0 (slow 0) (Pair x0 x0))");
    check(
        "(let f (plus coin) (Pair (f 1) (f 2)))",
        "(let x0 (case free (False 0) (True 1)) (Pair (+ x0 1) (+ x0 2)))",
    );
}

#[test]
fn a_call_moves_into_the_arms_that_use_it_unless_branches_share_it() {
    let arms = "(True (Box x)) (False (Pair x 0))";
    check(
        &format!("(let x (slow 0) (case (== (slow 1) 2) {arms}))"),
        "(case (== (slow 1) 2) (True (Box (slow 0))) (False (Pair (slow 0) 0)))",
    );
    assert!(
        optimised(&format!("(main (let x (slow 0) (case (== coin 2) {arms})))"))[0]
            .starts_with("(let x0 (slow 0)")
    );
}

#[test]
fn a_pipeline_becomes_one_loop_without_lists_or_closures() {
    let bodies = optimised("(main (sum (take 0 5 (map (plus 1) (filter (equals 3) (upto 0 9))))))");
    assert_eq!(bodies.len(), 2, "{bodies:#?}");
    assert!(!bodies[1].contains("Cons") && !bodies[1].contains("apply"), "{bodies:#?}");
}

#[test]
fn a_list_is_not_fused_if_uses_or_branches_share_its_work() {
    check("(let xs (upto 0 9) (Pair (sum xs) (sum xs)))", "(let x0 (upto 0 9) (Pair (sum x0) (sum x0)))");
    let builds_list =
        |list| optimised(&format!("(main (sum {list}))")).iter().any(|body| body.contains("(Cons x"));
    assert!(builds_list("(filter (equals coin) (upto 0 9))"));
    assert!(!builds_list("(upto coin 9)"));
}

#[test]
fn a_function_that_feeds_itself_gets_no_copies() {
    let bodies = optimised("(main (sum (take 0 9 nats))) (nats (Cons 0 (map (plus 1) nats)))");
    assert!(bodies.len() <= 4, "{bodies:#?}");
}

#[test]
fn a_wrapped_function_is_never_built() {
    let bodies = optimised(
        "(main (run (count 0) 5))
         (run m s (case m (Box f (f s))))
         (then m s (run m (+ s 1)))
         (count n (case (== n 9) (True (Box (plus 0))) (False (Box (then (count (+ n 1)))))))",
    );
    assert!(bodies.iter().all(|body| !body.contains("Box") && !body.contains("apply")), "{bodies:#?}");
}

#[test]
fn an_accumulator_is_forced_unless_the_list_may_fail_first() {
    let is_forced = |list: &str| {
        let bodies = optimised(&format!("(main (let xs {list} (Pair (total 0 xs) xs)))"));
        bodies[1..].iter().any(|body| body.contains("(+ x0 (slow x2)) (total x"))
    };
    assert!(is_forced("(upto 0 9)"));
    assert!(is_forced("(Cons fail Nil)"));
    assert!(!is_forced("(Cons 1 fail)"));
    assert!(!is_forced("(Cons 1 (case free (True Nil)))"));
}

#[test]
fn a_fused_accumulator_is_forced_whatever_else_may_fail() {
    let bodies = optimised("(main (Pair (total 0 (upto 0 9)) (Cons 1 fail)))");
    assert!(bodies[1].contains("(+ x2 (slow x0)) (copy"), "{bodies:#?}");
}
