//! Which types have a finite value. `data Stream = More Stream` has none, so `==` is never `True` on it.
//!
//! Only whether its arguments have one matters to a type, so there are finitely many questions, even for a
//! nested data type. The answer is the least fixed point: all are "no" until a constructor shows otherwise.

use rustc_hash::FxHashMap;

use super::{Constructor, Program, TypeStep, Variant};

/// The head of a type, and which of its arguments are inhabited.
type Question = (Constructor, Vec<bool>);

#[derive(Default)]
pub(crate) struct Inhabitation {
    answers: FxHashMap<Question, bool>,
    is_universal: Option<bool>,
}

impl Inhabitation {
    /// Whether every type that the program can guess has a finite value, as is usual.
    pub fn is_universal(&mut self, program: &Program) -> bool {
        if self.is_universal.is_none() {
            let mut heads = (0..program.constructor_count() as u32).map(Constructor);
            let all = heads.all(|head| self.holds(program, head, vec![true; program.field_count(head)]));
            self.is_universal = Some(all);
        }
        self.is_universal == Some(true)
    }

    pub fn holds(&mut self, program: &Program, head: Constructor, arguments: Vec<bool>) -> bool {
        let question = (head, arguments);
        let mut open = Vec::new();
        self.assume(program, question.clone(), &mut open);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let mut next = 0;
            while let Some(question) = open.get(next).cloned() {
                next += 1;
                let variants = program.variants(question.0).unwrap_or_default();
                if !self.answers[&question]
                    && variants.iter().any(|variant| self.can_build(program, variant, &question, &mut open))
                {
                    self.answers.insert(question, true);
                    has_changed = true;
                }
            }
        }
        self.answers[&question]
    }

    /// The answer so far. A new question about a data type starts as "no", and joins the open ones.
    fn assume(&mut self, program: &Program, question: Question, open: &mut Vec<Question>) -> bool {
        *self.answers.entry(question).or_insert_with_key(|question| {
            open.push(question.clone());
            program.variants(question.0).is_none()
        })
    }

    fn can_build(
        &mut self,
        program: &Program,
        variant: &Variant,
        of: &Question,
        open: &mut Vec<Question>,
    ) -> bool {
        let mut fields = Vec::new();
        for step in &variant.fields {
            let is_inhabited = match *step {
                TypeStep::Same => self.answers[of],
                TypeStep::Argument(index) => of.1[index],
                TypeStep::Build(head) => {
                    let arguments = fields.split_off(fields.len() - program.field_count(head));
                    self.assume(program, (head, arguments), open)
                }
            };
            fields.push(is_inhabited);
        }
        !fields.contains(&false)
    }
}
