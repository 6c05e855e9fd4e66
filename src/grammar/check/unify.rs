//! Type inference by unification.

use crate::grammar::translator::Ty;

#[derive(Default)]
pub struct Unifier {
    solutions: Vec<Option<Ty>>,
    /// The unknowns solved so far, in order, so that a trial can be undone.
    trail: Vec<u32>,
}

impl Unifier {
    pub fn unknown(&mut self) -> Ty {
        self.solutions.push(None);
        Ty::Unknown(self.solutions.len() as u32 - 1)
    }

    /// The type with all that is known about it filled in.
    pub fn resolve(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Unknown(number) => {
                self.solutions[*number as usize].as_ref().map_or(ty.clone(), |ty| self.resolve(ty))
            }
            Ty::Compound(shape, parts) => {
                Ty::Compound(*shape, parts.iter().map(|part| self.resolve(part)).collect())
            }
            _ => ty.clone(),
        }
    }

    /// Makes each pair equal, or changes nothing if that cannot be done.
    pub fn unify_all<'a>(&mut self, pairs: impl IntoIterator<Item = (&'a Ty, &'a Ty)>) -> bool {
        let solved = self.trail.len();
        let fits = pairs.into_iter().all(|(a, b)| self.unify(a, b));
        if !fits {
            self.trail.drain(solved..).for_each(|number| self.solutions[number as usize] = None);
        }
        fits
    }

    fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => true,
            (Ty::Unknown(number), other) | (other, Ty::Unknown(number)) => {
                let is_finite = !mentions(&other, &|part| *part == Ty::Unknown(number));
                if is_finite {
                    self.solutions[number as usize] = Some(other);
                    self.trail.push(number);
                }
                is_finite
            }
            (Ty::Error, _) | (_, Ty::Error) => true,
            (Ty::Compound(shape, parts), Ty::Compound(other_shape, others)) => {
                (shape, parts.len()) == (other_shape, others.len())
                    && parts.iter().zip(&others).all(|(a, b)| self.unify(a, b))
            }
            _ => false,
        }
    }

    /// A signature with a new unknown for each of its type parameters.
    pub fn instantiate(&mut self, parameters: &[Ty], result: &Ty) -> (Vec<Ty>, Ty) {
        let mut chosen = Vec::new();
        let parameters = parameters.iter().map(|ty| self.substitute(ty, &mut chosen)).collect();
        (parameters, self.substitute(result, &mut chosen))
    }

    fn substitute(&mut self, ty: &Ty, chosen: &mut Vec<(String, Ty)>) -> Ty {
        match ty {
            Ty::Compound(shape, parts) => Ty::Compound(
                *shape,
                parts.iter().map(|part| self.substitute(part, chosen)).collect(),
            ),
            Ty::Generic(name) => chosen
                .iter()
                .find(|(known, _)| known == name)
                .map(|(_, ty)| ty.clone())
                .unwrap_or_else(|| {
                    let unknown = self.unknown();
                    chosen.push((name.clone(), unknown.clone()));
                    unknown
                }),
            _ => ty.clone(),
        }
    }
}

pub fn mentions(ty: &Ty, is_sought: &dyn Fn(&Ty) -> bool) -> bool {
    is_sought(ty)
        || matches!(ty, Ty::Compound(_, parts) if parts.iter().any(|part| mentions(part, is_sought)))
}
