//! The checker refuses damaged proofs, circles, and each rule where its condition fails.

use std::rc::Rc;

use cumin::Cumin;
use frontend::Sources;
use frontend::typed::Program;
use rustc_hash::FxHashSet;

use super::*;
use crate::calls::CallGraph;
use crate::prove::unchecked;

const SOURCE: &str = "
append :: [a] -> [a] -> [a]
append xs ys = case xs of { Nil -> ys; Cons x r -> Cons x (append r ys) }
last :: [Bool] -> Bool
last xs = let p :: [Bool] free in let x :: Bool free in guard (append p [x] == xs) x
member :: [Bool] -> Bool
member xs = let p :: [Bool] free in let x :: Bool free in let s :: [Bool] free in guard (append p (Cons x s) == xs) x
strip :: [Bool] -> [Bool] -> [Bool]
strip s xs = let p :: [Bool] free in guard (append p s == xs) p
third :: Nat -> Nat
third n = let q :: Nat free in let r :: Nat free in let g :: Nat free in guard (and (r + g == 2) (q + q + q + r == n)) q
anyFrom :: Nat -> Nat
anyFrom n = choose n (anyFrom (n + 1))
halves :: (Bool, Bool)
halves = let a :: Bool free in let b :: Bool free in Pair (guard a True) (guard b True)
twins :: (Bool, Bool)
twins = let a :: Bool free in Pair (guard a True) (guard (not a) True)
";

fn with_statement(name: &str, test: impl FnOnce(&mut Terms, Statement)) {
    let mut sources = Sources::default();
    let file = sources.add("test", SOURCE);
    let program: Program<Cumin> = frontend::load(&mut sources, file, None).value.unwrap();
    let calls = CallGraph::of(&program, &[]);
    let theory = Theory::new(&program, &calls);
    let (mut terms, function) = (Terms::new(&theory), &program[program.visible[name]]);
    let statement =
        terms.determinism(&function.parameters, &function.body, &[], &FxHashSet::default()).unwrap();
    test(&mut terms, statement);
}

/// Every proof that differs from this one by one use of `damage`, which declines with `None`.
fn damaged(proof: &Proof, damage: &dyn Fn(&Proof) -> Option<Proof>) -> Vec<Proof> {
    let mut proofs: Vec<_> = damage(proof).into_iter().collect();
    for (at, case) in proof.cases.iter().enumerate() {
        for case in damaged(case, damage) {
            let mut copy = proof.clone();
            copy.cases[at] = case;
            proofs.push(copy);
        }
    }
    if let Step::Lemma { lemma, instance } = &proof.step {
        for inner in lemma.proof.iter().flat_map(|inner| damaged(inner, damage)) {
            let lemma = Rc::new(Lemma { statement: lemma.statement.clone(), proof: Some(inner) });
            proofs.push(Proof { step: Step::Lemma { lemma, instance: instance.clone() }, ..proof.clone() });
        }
    }
    proofs
}

fn refuses(damage: impl Fn(&Proof) -> Option<Proof>) {
    let mut refused = 0;
    for name in ["last", "strip", "third", "halves"] {
        with_statement(name, |terms, statement| {
            let proof = unchecked(terms, &statement).unwrap_or_else(|| panic!("no proof for {name}"));
            assert!(check(terms, &statement, Some(&proof)).is_some(), "{name}");
            for proof in damaged(&proof, &damage) {
                assert!(check(terms, &statement, Some(&proof)).is_none(), "{name}: {proof:?}");
                refused += 1;
            }
        });
    }
    assert!(refused >= 2, "the damage was hardly ever done");
}

fn with_lemma(proof: &Proof, change: impl Fn(&mut Lemma)) -> Option<Proof> {
    let Step::Lemma { lemma, instance } = &proof.step else { return None };
    let mut lemma = Lemma::clone(lemma);
    change(&mut lemma);
    Some(Proof { step: Step::Lemma { lemma: Rc::new(lemma), instance: instance.clone() }, ..proof.clone() })
}

fn with_instance(proof: &Proof, change: impl Fn(&mut Substitution)) -> Option<Proof> {
    let mut proof = proof.clone();
    let Step::Induction { instance, .. } = &mut proof.step else { return None };
    change(instance);
    Some(proof)
}

#[test]
fn a_case_too_few_or_too_many() {
    refuses(|proof| Some(Proof { cases: proof.cases.split_last()?.1.to_vec(), ..proof.clone() }));
    refuses(|proof| {
        Some(Proof { cases: [&proof.cases[..], std::slice::from_ref(proof)].concat(), ..proof.clone() })
    });
}

#[test]
fn a_step_that_is_left_out() {
    let is_needed = |step: &Step| matches!(step, Step::Lemma { .. } | Step::Compare(..) | Step::TwoRuns);
    refuses(|proof| proof.cases.first().filter(|_| is_needed(&proof.step)).cloned());
}

#[test]
fn a_lemma_without_its_proof_or_with_another_claim() {
    refuses(|proof| with_lemma(proof, |lemma| lemma.proof = None));
    refuses(|proof| {
        with_lemma(proof, |lemma| lemma.statement.claim.sides[1] = lemma.statement.claim.sides[0])
    });
    refuses(|proof| with_lemma(proof, |lemma| lemma.statement.variables.truncate(1)));
}

#[test]
fn an_induction_with_another_instance_or_target() {
    refuses(|proof| with_instance(proof, |instance| instance.iter_mut().for_each(|it| it.1 = it.0)));
    refuses(|proof| with_instance(proof, |instance| instance.truncate(1)));
    refuses(|proof| {
        let Step::Induction { instance, .. } = proof.step.clone() else { return None };
        Some(Proof { step: Step::Induction { depth: 1_000, instance }, ..proof.clone() })
    });
}

#[test]
fn an_induction_on_what_may_be_infinite() {
    refuses(|proof| {
        let is_inductive = |lemma: &Lemma| format!("{:?}", lemma.proof).contains("Induction");
        matches!(&proof.step, Step::Lemma { lemma, .. } if is_inductive(lemma)).then_some(())?;
        with_lemma(proof, |lemma| {
            lemma.statement.variables.iter_mut().for_each(|it| it.1.extent = Extent::Any)
        })
    });
}

#[test]
fn a_circle() {
    with_statement("anyFrom", |terms, statement| {
        let root = Goal::of(terms, &statement).unwrap();
        let goal = apply(terms, &root, &Step::TwoRuns, None).unwrap().remove(0);
        let hypothesis = goal.statement(terms);
        let instance = hypothesis.variables.iter().map(|it| (it.0, it.0)).collect();
        let step = Step::Induction { depth: 1, instance };
        // The step itself is in order. Only the check for termination can object.
        assert!(apply(terms, &goal, &step, Some(&hypothesis)).unwrap()[0].closure.is_some());
        let proof = Proof { step: Step::TwoRuns, cases: vec![Proof { step, cases: Vec::new() }] };
        assert!(check(terms, &statement, Some(&proof)).is_none());
    });
}

#[test]
fn fields_that_share_a_guess_are_not_taken_one_by_one() {
    with_statement("twins", |terms, statement| {
        let root = Goal::of(terms, &statement).unwrap();
        let field = terms[root.claim.sides[0]].children[0];
        assert!(apply(terms, &root, &Step::Isolate(field), None).is_none());
        let goal = apply(terms, &root, &Step::TwoRuns, None).unwrap().remove(0);
        assert!(apply(terms, &goal, &Step::Congruence, None).is_none());
    });
}

/// Takes steps at random, with no regard for sense, and keeps whatever closes all goals.
fn blunder(
    terms: &mut Terms,
    path: &mut Vec<Statement>,
    goal: &Goal,
    random: &mut fastrand::Rng,
) -> Option<Proof> {
    path.push(goal.statement(terms));
    let subterms = terms.subterms(&goal.roots());
    let found = (0..if path.len() < 14 { 40 } else { 0 }).find_map(|_| {
        let depth = random.usize(..path.len());
        let like = |it: Term, random: &mut fastrand::Rng| {
            random
                .choice(subterms.iter().filter(|&&other| terms[other].ty == terms[it].ty).collect::<Vec<_>>())
                .copied()
        };
        let instance =
            path[depth].variables.iter().filter_map(|it| Some((it.0, like(it.0, random)?))).collect();
        let term = subterms[random.usize(..subterms.len())];
        let steps = [
            Step::TwoRuns,
            Step::Isolate(term),
            Step::Unfold(term),
            Step::Split(term),
            Step::Witness(term),
            Step::Congruence,
            Step::Lesser(if random.bool() { Side::Left } else { Side::Right }),
            Step::Induction { depth, instance },
        ];
        let step = random.choice(steps)?;
        let goals = apply(terms, goal, &step, Some(&path[depth])).filter(|_| terms.work < 400_000)?;
        let cases = goals.iter().filter(|it| it.closure.is_none()).map(|it| blunder(terms, path, it, random));
        Some(Proof { cases: cases.collect::<Option<_>>()?, step })
    });
    path.pop();
    found
}

#[test]
fn random_steps_prove_nothing_false() {
    let mut found = 0;
    for name in ["member", "anyFrom", "twins"] {
        with_statement(name, |terms, statement| {
            let root = Goal::of(terms, &statement).unwrap();
            for seed in 0..40 {
                terms.work = 390_000;
                if let Some(proof) =
                    blunder(terms, &mut Vec::new(), &root, &mut fastrand::Rng::with_seed(seed))
                {
                    assert!(check(terms, &statement, Some(&proof)).is_none(), "{name}: {proof:?}");
                    found += 1;
                }
            }
        });
    }
    assert!(found >= 10, "only {found} circular proofs were tried");
}
