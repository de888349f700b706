//! What the examples in the API's documentation do not show.

use std::collections::HashSet;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cumin_toolchain::{End, Engine, Error, Program, SaltProgram, Search, Shape, Source, Stopper, Value};

fn first(program: &Program, expression: &str, search: &Search) -> Value {
    program.results(expression, search).unwrap().next().unwrap()
}

#[test]
fn programs_searches_errors_and_values_can_go_to_other_threads() {
    fn shareable<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    shareable::<(Program, SaltProgram, Search, Stopper, Error, Value)>();
    let program = Program::new("").unwrap();
    let value = std::thread::spawn(move || first(&program, "Just 1", &Search::new())).join().unwrap();
    assert_eq!(value.to_string(), "Just 1");
}

#[test]
fn values_of_two_programs_compare_by_their_names() {
    let [one, other] =
        ["data T = A | B Nat", "data U = C\ndata T = B Nat | A"].map(|text| Program::new(text).unwrap());
    let values = [(&one, "[A, B 1]"), (&other, "[A, B 1]"), (&other, "[A, B 2]"), (&one, "B"), (&one, "B 1")]
        .map(|(program, expression)| first(program, expression, &Search::new()));
    assert_eq!(values[0], values[1]);
    assert_eq!(values[1].as_list().unwrap()[1], values[4]);
    assert_eq!(HashSet::from(values).len(), 4);
}

#[test]
fn a_deep_value_needs_no_stack() {
    let text = "upTo :: Nat -> Nat -> [Nat]\nupTo a b = case a == b of\n  True -> []\n  False -> Cons a (upTo (a + 1) b)";
    let value = first(&Program::new(text).unwrap(), "upTo 0 200000", &Search::new());
    assert_eq!(value.as_list().unwrap().last().and_then(Value::as_nat), Some(199_999));
    assert!(value == value.clone() && value.to_string().ends_with("199999]"));
}

#[test]
fn every_kind_of_value_has_a_shape() {
    let program = Program::new("").unwrap();
    let big = first(&program, "18446744073709551615 + 1", &Search::new());
    assert_eq!(big.shape(), Shape::BigNat("18446744073709551616".into()));
    let function = first(&program, "const True", &Search::new());
    assert!(
        matches!(function.shape(), Shape::Application { name: "const", arguments, .. } if arguments[0].as_bool() == Some(true))
    );
    let flat = first(&program, "Just (1 + 1)", &Search::new().flat(true));
    assert!(matches!(flat.shape(), Shape::Flat { heap: [_], value, .. } if value.starts_with("Just")));
    let partial = first(&program, "Just (failed + 1)", &Search::new().engine(Engine::Denotational(3)));
    assert!(
        matches!(partial.shape(), Shape::Constructor { fields, .. } if fields[0].shape() == Shape::Failed)
    );
}

#[test]
fn a_search_says_why_it_ended() {
    let program = Program::new("grow :: Nat -> Nat\ngrow n = 1 + grow n").unwrap();
    let end = |expression, search| program.evaluate(expression, &search).unwrap().end;
    assert_eq!(end("grow 0", Search::new().memory(20 << 20)), End::Memory);
    assert_eq!(end("let n :: Nat free in n", Search::new().depth(3)), End::Depth);
    assert_eq!(end("grow 0", Search::new().limit(0)), End::Limit);
    let stopper = Stopper::new();
    stopper.stop();
    assert_eq!(end("grow 0", Search::new().stopper(&stopper)), End::Stopped);
}

#[test]
fn faults_are_errors() {
    let error =
        Program::load(&Source::new("bad.cumin", "f :: Nat -> Nat\nf x = 0\ng :: Nat\ng = True")).unwrap_err();
    let places: Vec<_> =
        error.diagnostics().iter().filter_map(|it| it.span()).map(|it| (&*it.file, it.start.line)).collect();
    assert_eq!(places, [("bad.cumin", 2), ("bad.cumin", 4)]);
    let rules = SaltProgram::new("").unwrap().results("1", &Search::new().engine(Engine::Rules));
    assert!(rules.unwrap_err().to_string().contains("CuMin only"));
    assert!(
        Program::new("")
            .unwrap()
            .derive("1", &Search::new(), 2)
            .unwrap_err()
            .to_string()
            .contains("no result 2")
    );
}
