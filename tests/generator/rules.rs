//! Random functions in the style of Curry textbooks: overlapping rules, and guesses under equations.
//!
//! Many are deterministic for a reason that takes a proof, and the others miss that by very little.

use quickcheck::Gen;

const LIBRARY: &str = "data Peano = Z | S Peano
append :: [a] -> [a] -> [a]
append xs ys = case xs of { Nil -> ys; Cons x r -> Cons x (append r ys) }
";

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Nat,
    Bool,
    List,
    Pair,
}

use Sort::{Bool, List, Nat, Pair};

impl Sort {
    fn name(self) -> &'static str {
        ["Nat", "Bool", "[Bool]", "(Bool, Nat)"][self as usize]
    }
}

struct Writer<'g> {
    random: &'g mut Gen,
    scope: Vec<(String, Sort)>,
}

/// A program whose last function is `f`.
pub fn program(random: &mut Gen) -> String {
    let mut writer = Writer { random, scope: Vec::new() };
    let mut source = LIBRARY.to_owned();
    source += &writer.helper("walk", List);
    source += &writer.helper("count", Nat);
    let [first, second] = [(); 2].map(|()| writer.pick(&[Nat, Nat, List, List, Bool]));
    let result = writer.pick(&[Nat, Bool, List, Pair, first]);
    writer.scope = vec![("a".into(), first), ("b".into(), second)];
    let rules: Vec<_> =
        (0..writer.pick(&[1, 1, 2, 2, 3])).map(|_| writer.rule([first, second], result)).collect();
    let body = rules.into_iter().reduce(|left, right| format!("choose ({left}) ({right})")).unwrap();
    source + &format!("f :: {} -> {} -> {}\nf a b = {body}\n", first.name(), second.name(), result.name())
}

impl Writer<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *self.random.choose(items).unwrap()
    }

    /// A function by recursion on a list, which may or may not be injective.
    fn helper(&mut self, name: &str, result: Sort) -> String {
        let (base, step): (&[&str], &[&str]) = match result {
            Nat => (
                &["0", "1"],
                &["1 + R", "R", "R + R + 1", "case x of { False -> R + R + 1; True -> R + R + 2 }"],
            ),
            _ => (
                &["Nil", "Nil", "[True]", "failed"],
                &[
                    "Cons (not x) R",
                    "Cons x (Cons x R)",
                    "Cons True R",
                    "case x of { True -> Cons x R; False -> R }",
                    "append R [x]",
                    "choose (Cons x R) (guard x (Cons True R))",
                ],
            ),
        };
        let (base, step) = (self.pick(base), self.pick(step).replace('R', &format!("({name} r)")));
        format!(
            "{name} :: [Bool] -> {}\n{name} xs = case xs of {{ Nil -> {base}; Cons x r -> {step} }}\n",
            result.name()
        )
    }

    fn rule(&mut self, parameters: [Sort; 2], result: Sort) -> String {
        let (outside, mut text) = (self.scope.len(), String::new());
        if parameters[0] == List && self.pick(&[true, false, false]) {
            let is_empty = self.pick(&[true, false]);
            text += if is_empty { "case a of Nil -> " } else { "case a of Cons x r -> " };
            self.scope.extend([("x".into(), Bool), ("r".into(), List)].into_iter().filter(|_| !is_empty));
        }
        for name in &["u", "v"][..self.pick(&[0, 1, 1, 1, 2])] {
            let sort = self.pick(&[parameters[0], parameters[0], parameters[1], Bool]);
            text += &format!("let {name} :: {} free in ", sort.name());
            // A guess is likelier to be used than an argument.
            self.scope.extend([(name.to_string(), sort), (name.to_string(), sort)]);
        }
        let condition = self.condition(parameters);
        let value = match self.pick(&[0, 0, 0, 0, 1]) {
            0 => self.term(result, 1),
            _ => format!("f {} {}", self.term(parameters[0], 0), self.term(parameters[1], 0)),
        };
        text += &match (result, self.pick(&[0, 1, 2])) {
            // The equation stands in only one part of the result, or in both.
            (Pair, 0) => format!("Pair (guard {condition} {}) {}", self.term(Bool, 0), self.term(Nat, 1)),
            (Pair, 1) => {
                let other =
                    if self.pick(&[true, false]) { condition.clone() } else { self.condition(parameters) };
                format!(
                    "Pair (guard {condition} {}) (guard {other} {})",
                    self.term(Bool, 0),
                    self.term(Nat, 0)
                )
            }
            (List, 0) => format!("Cons {} (guard {condition} ({value}))", self.term(Bool, 0)),
            _ => format!("guard {condition} ({value})"),
        };
        self.scope.truncate(outside);
        text
    }

    fn condition(&mut self, parameters: [Sort; 2]) -> String {
        let equation = |this: &mut Self| {
            let at = this.pick(&[0, 0, 1]);
            format!("({} == {})", this.term(parameters[at], 2), ["a", "b"][at])
        };
        match self.pick(&[0, 0, 0, 0, 1, 1, 2, 3]) {
            0 => equation(self),
            1 => format!("(and {} {})", equation(self), equation(self)),
            2 => format!("(or {} {})", equation(self), equation(self)),
            _ => format!("(not {})", equation(self)),
        }
    }

    fn term(&mut self, sort: Sort, depth: usize) -> String {
        let names: Vec<_> = self.scope.iter().filter(|it| it.1 == sort).map(|it| it.0.clone()).collect();
        if (depth == 0 || self.pick(&[true, false, false])) && sort != Pair {
            let constants: &[&str] =
                [&["0", "1", "2"][..], &["True", "False"], &["Nil<:Bool:>"]][sort as usize];
            let is_constant = names.is_empty() || self.pick(&[true, false, false, false]);
            return if is_constant {
                self.pick(constants).into()
            } else {
                self.random.choose(&names).unwrap().clone()
            };
        }
        let forms: &[(&str, &[Sort])] = match sort {
            Nat => &[
                ("# + #", &[Nat, Nat]),
                ("# + #", &[Nat, Nat]),
                ("# + 1", &[Nat]),
                ("length #", &[List]),
                ("count #", &[List]),
            ],
            Bool => &[("not #", &[Bool]), ("# == #", &[Nat, Nat]), ("and # #", &[Bool, Bool])],
            List => &[
                ("append # #", &[List, List]),
                ("append # [#]", &[List, Bool]),
                ("Cons # #", &[Bool, List]),
                ("walk #", &[List]),
            ],
            Pair => &[("Pair # #", &[Bool, Nat])],
        };
        let (form, parts) = self.pick(forms);
        let filled = parts.iter().fold(form.to_owned(), |text, &part| {
            text.replacen('#', &self.term(part, depth.saturating_sub(1)), 1)
        });
        format!("({filled})")
    }
}
