//! The types that the checker finds.

use cumin::Cumin;
use frontend::typed::{ExprKind, Origin};
use frontend::{Language, Prelude};
use salt::Salt;

use crate::{load, source};

fn type_of<L: Language>(expression: &str) -> String {
    let (sources, file) = source(expression);
    frontend::type_of(&sources, file, &load::<L>("").unwrap()).value.unwrap().to_string()
}

#[test]
fn principal_types() {
    assert_eq!(type_of::<Cumin>("map not"), "List Bool -> List Bool");
    assert_eq!(type_of::<Cumin>("flip const"), "forall a b. a -> b -> b");
    assert_eq!(type_of::<Cumin>("let x = Nil in guard (x == x) x"), "forall a. Data a => List a");
    assert_eq!(type_of::<Salt>("unknown"), "forall a. Data a => Set a");
    assert_eq!(type_of::<Salt>("λx :: Nat → {x} ≫= λ y :: Nat → {y ≡ x}"), "Nat -> Set Bool");
}

#[test]
fn an_open_type_becomes_nat() {
    let (sources, file) = source("Left Nil");
    let checked = frontend::load_expression(&sources, file, &load::<Cumin>("").unwrap()).value.unwrap();
    assert_eq!(checked.ty.to_string(), "Either (List Nat) Nat");
}

#[test]
fn a_signature_without_forall_is_quantified_in_order_of_appearance() {
    let program = load::<Cumin>("f :: Data c => (b, [a]) -> c\nf = failed").unwrap();
    assert_eq!(
        program[program.visible["f"]].scheme.to_string(),
        "forall c b a. Data c => Pair b (List a) -> c"
    );
}

#[test]
fn data_conditions() {
    let program = load::<Cumin>(include_str!("../programs/datatypes.cumin")).unwrap();
    let condition = |name| program.data[program.data.find(name).unwrap()].data_condition.as_deref();
    let expected: [Option<&[usize]>; 6] =
        [Some(&[]), Some(&[0, 1]), Some(&[0]), Some(&[0]), Some(&[1]), None];
    assert_eq!(["Tag", "Zigzag", "Forest", "Nest", "Half", "Action"].map(condition), expected);
}

#[test]
fn the_prelude_keeps_calling_its_own_functions() {
    let program = load::<Cumin>("length :: Nat\nlength = 1\nf :: Nat\nf = length").unwrap();
    let ExprKind::Function(called, _) = *program[program.visible["f"]].body.kind else {
        panic!("not a call")
    };
    let origins =
        program.functions().filter(|(_, it)| &*it.name == "length").map(|(id, it)| (id == called, it.origin));
    assert_eq!(origins.collect::<Vec<_>>(), [(false, Origin::Prelude), (true, Origin::User)]);
}

#[test]
fn a_prelude_type_may_be_declared_again() {
    let program = load::<Cumin>("data List item = Nil | Cons item [item]").unwrap();
    assert_eq!(program.data.iter().count(), 5);
}

#[test]
fn the_preludes_check_on_their_own() {
    fn check<L: Language>(prelude: Prelude) -> usize {
        let mut sources = frontend::Sources::default();
        let module = frontend::prelude_module::<L>(&mut sources, prelude);
        frontend::check_module(&mut sources, &module, Some(Prelude::None))
            .into_result()
            .unwrap()
            .functions
            .len()
    }
    assert_eq!(
        [check::<Cumin>(Prelude::Cumin), check::<Salt>(Prelude::Cumin), check::<Salt>(Prelude::Salt)],
        [16, 16, 17]
    );
}
