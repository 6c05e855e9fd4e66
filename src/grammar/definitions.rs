//! The records, variants and functions of a grammar, and the names that reach them.

use rustc_hash::FxHashMap;

use super::ast::{self, Declaration, Layer, Name};
use super::modules::Modules;
use super::translator::value::MAX_CASES;
use super::translator::{Case, Definition, Shape, Ty};
use crate::text::{Report, Span};

pub struct Definitions<'a> {
    pub types: Vec<Definition>,
    pub functions: Vec<Signature<'a>>,
    /// Each is compiled to a function, numbered after the others, that gives its address.
    pub supports: Vec<(Layer, &'a ast::Support)>,
    pub patterns: Vec<(Layer, &'a ast::Pattern)>,
    type_names: Names<'a, u32>,
    /// The nonterminals.
    heads: Vec<&'a str>,
    pub callables: Names<'a, Callable>,
}

pub struct Signature<'a> {
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub written: &'a ast::Function,
    pub layer: Layer,
    /// The base's function of the same name.
    pub hides: Option<usize>,
    /// Whether that has the same types, so that the base calls this one in its place.
    pub replaces: bool,
}

#[derive(Clone, Copy)]
pub enum Callable {
    Function(usize),
    Support(usize),
    Pattern(usize),
    /// A definition, and one of its cases.
    Case(u32, u32),
}

pub struct Names<'a, T>(FxHashMap<(Layer, &'a str), (T, Span)>);

impl<'a, T: Copy> Names<'a, T> {
    fn add(&mut self, layer: Layer, name: &'a Name, meaning: T, reports: &mut Vec<Report>) {
        let (_, first) = *self.0.entry((layer, &name.text)).or_insert((meaning, name.span));
        if first != name.span {
            reports.push(Report::repeated(&name.text, name.span, first));
        }
    }

    /// What a name means in a file of that layer.
    pub fn get(&self, layer: Layer, name: &str) -> Option<T> {
        let mut in_sight =
            [Layer::User, Layer::Base, Layer::Std].into_iter().filter(|&it| it >= layer);
        in_sight.find_map(|layer| self.0.get(&(layer, name))).map(|(meaning, _)| *meaning)
    }

    pub fn all(&self) -> impl Iterator<Item = &'a str> {
        self.0.keys().map(|(_, name)| *name)
    }
}

impl<'a> Definitions<'a> {
    pub fn collect(modules: &'a Modules, reports: &mut Vec<Report>) -> Self {
        let (type_names, callables) = (Names(FxHashMap::default()), Names(FxHashMap::default()));
        let mut all = Definitions {
            types: Vec::new(),
            functions: Vec::new(),
            supports: Vec::new(),
            patterns: Vec::new(),
            type_names,
            heads: modules
                .all
                .iter()
                .flat_map(|it| &it.rules)
                .map(|it| it.head.text.as_str())
                .collect(),
            callables,
        };
        // The names come first, since types may refer to each other in any order.
        for (layer, declaration) in modules.declarations() {
            if let Declaration::Record(name, _) | Declaration::Variant(name, _) = declaration {
                all.type_names.add(layer, name, all.types.len() as u32, reports);
                let is_record = matches!(declaration, Declaration::Record(..));
                all.types.push(Definition {
                    name: name.text.clone(),
                    is_record,
                    cases: Vec::new(),
                });
            }
        }
        let mut number = 0;
        for (layer, declaration) in modules.declarations() {
            match declaration {
                Declaration::Record(name, fields) => {
                    check_distinct(fields.iter().map(|field| &field.name), reports);
                    all.add_case(
                        number,
                        layer,
                        name,
                        fields.iter().map(|field| &field.ty),
                        reports,
                    )
                    .field_names = fields.iter().map(|field| field.name.text.clone()).collect();
                    number += 1;
                }
                Declaration::Variant(_, cases) => {
                    cases.iter().for_each(|(name, fields)| {
                        _ = all.add_case(number, layer, name, fields.iter(), reports)
                    });
                    number += 1;
                }
                Declaration::Pattern(name, pattern) => {
                    all.callables.add(layer, name, Callable::Pattern(all.patterns.len()), reports);
                    all.patterns.push((layer, pattern));
                }
                Declaration::Support(written) => {
                    check_distinct(written.parameters.iter().map(|(name, _)| name), reports);
                    all.callables.add(
                        layer,
                        &written.name,
                        Callable::Support(all.supports.len()),
                        reports,
                    );
                    all.supports.push((layer, written));
                }
                Declaration::Function(written) => all.add_function(layer, written, reports),
                _ => {}
            }
        }
        all
    }

    fn add_case(
        &mut self,
        number: usize,
        layer: Layer,
        name: &'a Name,
        fields: impl Iterator<Item = &'a ast::Type>,
        reports: &mut Vec<Report>,
    ) -> &mut Case {
        let fields = fields.map(|field| self.resolve(field, layer, &[], reports)).collect();
        let cases = &mut self.types[number].cases;
        let index = cases.len();
        if index == MAX_CASES {
            reports.push(Report::error(
                name.span,
                format!("a variant can have at most {MAX_CASES} cases"),
            ));
        }
        self.callables.add(layer, name, Callable::Case(number as u32, index as u32), reports);
        cases.push(Case { name: name.text.clone(), fields, field_names: Vec::new() });
        &mut cases[index]
    }

    fn add_function(
        &mut self,
        layer: Layer,
        written: &'a ast::Function,
        reports: &mut Vec<Report>,
    ) {
        check_distinct(written.parameters.iter().map(|parameter| &parameter.name), reports);
        let mut resolve = |ty| self.resolve(ty, layer, &written.generics, reports);
        let parameters =
            written.parameters.iter().map(|parameter| resolve(&parameter.ty)).collect();
        let result = written.result.as_ref().map_or(Ty::Nothing, resolve);
        let own = Callable::Function(self.functions.len());
        self.callables.add(layer, &written.name, own, reports);
        let mut signature =
            Signature { parameters, result, written, layer, hides: None, replaces: false };
        if let Some((meaning, _)) =
            self.callables.0.get_mut(&(Layer::Base, written.name.text.as_str()))
            && let (Layer::User, Callable::Function(old)) = (layer, *meaning)
        {
            let Signature { parameters, result, .. } = &self.functions[old];
            signature.hides = Some(old);
            signature.replaces = (parameters, result) == (&signature.parameters, &signature.result);
            *meaning = if signature.replaces { own } else { *meaning };
        }
        self.functions.push(signature);
    }

    pub fn resolve(
        &self,
        ty: &ast::Type,
        layer: Layer,
        generics: &[Name],
        reports: &mut Vec<Report>,
    ) -> Ty {
        let mut part = |ty: &ast::Type| self.resolve(ty, layer, generics, reports);
        let error = match ty {
            ast::Type::Option(item) => return Ty::option(part(item)),
            ast::Type::List(item) => return Ty::list(part(item)),
            ast::Type::Tuple(items) => {
                return Ty::Compound(Shape::Tuple, items.iter().map(part).collect());
            }
            ast::Type::Applied(name, entry) if name.text == "scope" => {
                return Ty::scope(part(entry));
            }
            ast::Type::Reference(name) if self.heads.contains(&name.text.as_str()) => {
                return Ty::Reference(name.text.clone());
            }
            ast::Type::Reference(name) => {
                let message =
                    format!("`{}` has no rules, so it has no nodes to refer to", name.text);
                Report::error(name.span, message).suggest(&name.text, self.heads.iter().copied())
            }
            ast::Type::Applied(name, _) => {
                Report::error(name.span, format!("`{}` takes no type after it", name.text))
                    .help("a list is `[T]`, an option `T?`, a map `[K: V]` and a scope `scope[T]`")
            }
            ast::Type::Map(key, value, key_span) => match part(key) {
                key @ (Ty::Int | Ty::Text | Ty::Error) => return Ty::map(key, part(value)),
                _ => Report::error(*key_span, "the keys of a map are `int` or `text`"),
            },
            ast::Type::Named(name) => match self.named(&name.text, layer, generics) {
                Some(ty) => return ty,
                None => {
                    let built_in = Ty::BUILT_IN.map(|(name, _)| name);
                    Report::error(name.span, format!("there is no type `{}`", name.text))
                        .help(format!("the built-in types are {}", built_in.join(", ")))
                        .suggest(&name.text, self.type_names.all().chain(built_in))
                }
            },
        };
        reports.push(error);
        Ty::Error
    }

    fn named(&self, name: &str, layer: Layer, generics: &[Name]) -> Option<Ty> {
        if generics.iter().any(|generic| generic.text == name) {
            return Some(Ty::Generic(name.into()));
        }
        let built_in =
            || Ty::BUILT_IN.into_iter().find(|(known, _)| *known == name).map(|(_, ty)| ty);
        self.type_names.get(layer, name).map(Ty::Defined).or_else(built_in)
    }

    pub fn case(&self, definition: u32, case: u32) -> &Case {
        &self.types[definition as usize].cases[case as usize]
    }
}

fn check_distinct<'a>(names: impl Iterator<Item = &'a Name>, reports: &mut Vec<Report>) {
    let mut seen = Names(FxHashMap::default());
    names.for_each(|name| seen.add(Layer::User, name, (), reports));
}
