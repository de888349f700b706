//! Random expressions that guess, in the ways that real programs do.

use super::expressions::Generator;
use super::types::{Type, boolean, data, list};

impl Generator<'_> {
    pub fn guess(&mut self, ty: &Type, depth: usize) -> String {
        match self.below(14) {
            0..=4 => {
                let first = self.expression(ty, depth);
                let second = match self.below(8) {
                    0 => first.clone(),
                    1 => format!("failed<:{ty}:>"),
                    _ => self.expression(ty, depth),
                };
                format!("(choose<:{ty}:> {first} {second})")
            }
            5 | 6 => {
                let guessed = self.data_type(1);
                format!(
                    "(let {} :: {guessed} free in {})",
                    self.bind(guessed.clone()),
                    self.expression(ty, depth)
                )
            }
            7 | 8 => self.rules(ty, depth),
            9 | 10 => self.backwards(ty, depth),
            _ => self.equation(ty, depth),
        }
    }

    /// One or two free variables, under a `guard` with an equation about them.
    fn equation(&mut self, ty: &Type, depth: usize) -> String {
        let guessed = if self.chance(65) { Type::Nat } else { self.data_type(1) };
        let [total, other] = [(); 2].map(|()| self.expression(&guessed, depth.min(1)));
        let [x, y] = [(); 2].map(|()| self.bind_for_good(guessed.clone()));
        let pair = format!("Pair<:{guessed}, {guessed}:>");
        let condition = match self.below(if guessed == Type::Nat { 9 } else { 3 }) {
            0 => format!("{pair} {x} {y} == {pair} {total} {other}"),
            1 => format!("and ({total} == {x}) ({y} == {x})"),
            2 => format!("{} ({x} == {total}) ({y} == {other})", if self.chance(50) { "and" } else { "or" }),
            3 => format!("{x} + {y} == {total}"),
            4 => format!("and ({x} + {other} == {total} + 2) ({y} == {x} + 1)"),
            5 => format!("and ({total} + 2 == {x} + {x}) ({x} + {y} == 3)"),
            6 => format!("[{x} + 1, {y}]<:Nat:> == [{total}, {other}]<:Nat:>"),
            7 => format!("and ({x} + {y} == 4) ({x} == {y} + {other})"),
            _ => format!("{other} + {x} == {total} + {y}"),
        };
        let free = format!("let {x} :: {guessed} free in let {y} :: {guessed} free in");
        match self.chance(70) {
            true => format!("({free} guard<:{ty}:> ({condition}) {})", self.expression(ty, depth)),
            false => format!("({free} case {condition} of {{ True -> {} }})", self.expression(ty, depth)),
        }
    }

    /// A choice between two rules that look at the same value, and may or may not exclude each other.
    fn rules(&mut self, ty: &Type, depth: usize) -> String {
        let examined = [boolean(), data("Colour", []), list(Type::Nat)][self.below(3)].clone();
        let bound = self.expression(&examined, depth.min(1));
        let name = self.bind_for_good(examined.clone());
        let [first, second] = [(); 2].map(|()| match self.below(4) {
            0 if examined == boolean() => format!("(guard<:{ty}:> {name} {})", self.expression(ty, depth)),
            1 if examined == boolean() => {
                format!("(guard<:{ty}:> (not {name}) {})", self.expression(ty, depth))
            }
            _ => {
                let body = |this: &mut Self, _| match this.chance(55) {
                    true => format!("failed<:{ty}:>"),
                    false => this.expression(ty, depth),
                };
                self.case(&name, &examined, body).expect("it is a data type")
            }
        });
        format!("(let {name} = {bound} in choose<:{ty}:> {first} {second})")
    }

    /// Runs a function backwards, from a result that it does have.
    fn backwards(&mut self, ty: &Type, depth: usize) -> String {
        let element = [boolean(), data("Colour", [])][self.below(2)].clone();
        let (items, colours) = (list(element.clone()), list(data("Colour", [])));
        let append = format!("append<:{element}:>");
        let (types, side) = match self.below(10) {
            0 => ([items.clone(), element.clone()], format!("{append} X [Y]<:{element}:>")),
            1 => ([items.clone(), items], format!("{append} X Y")),
            2 => (
                [items.clone(), items],
                format!("{append} Y (Cons<:{element}:> {} X)", self.value(&element, false)),
            ),
            3 => ([items, element.clone()], format!("Cons<:{element}:> Y ({append} X X)")),
            4 => ([data("Tree", [element.clone()]), element.clone()], format!("mirror<:{element}:> X")),
            5 => ([colours, boolean()], "Cons<:Bool:> Y (code X)".to_owned()),
            6 => ([colours, boolean()], "map<:Colour, Nat:> rank X".to_owned()),
            7 => {
                ([list(boolean()), list(boolean())], "append<:Bool:> (map<:Bool, Bool:> not X) Y".to_owned())
            }
            _ => {
                let types = [(); 2].map(|()| self.data_type(1));
                let outside = self.locals.len();
                let [x, y] = types.clone().map(|ty| self.bind_for_good(ty));
                let compared = self.data_type(2);
                let side = self.expression(&compared, depth.min(2));
                self.locals.truncate(outside);
                (types, format!("(let {x} = X in let {y} = Y in {side})"))
            }
        };
        let solution = types.each_ref().map(|ty| self.expression(ty, 0));
        let [x, y] = types.clone().map(|ty| self.bind_for_good(ty));
        let at = |x: &str, y: &str| side.replace('X', x).replace('Y', y);
        let total = at(&solution[0], &solution[1]);
        // Now and then the second variable is no guess.
        let second = match self.chance(70) {
            true => format!("let {y} :: {} free", types[1]),
            false => format!("let {y} = {}", solution[1]),
        };
        let condition = format!("{} == {total}", at(&x, &y));
        format!(
            "({second} in let {x} :: {} free in guard<:{ty}:> ({condition}) {})",
            types[0],
            self.expression(ty, depth)
        )
    }
}
