//! Seeded random ConvCC programs. Each is valid and ends, though perhaps with a run-time error.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Float,
    String,
}

const TYPES: [Type; 4] = [Type::Int, Type::Int, Type::Float, Type::String];
const NAMES: [&str; 10] = ["a", "b", "total", "count", "t1", "LABEL0", "goto", "x_1", "x", "X"];
const STRINGS: [&str; 8] = ["", "a", "ab", "Olá", "b\\n", "\\\"q\\\"", "c:\\\\new", "// 😀"];

impl Type {
    fn name(self) -> &'static str {
        ["int", "float", "string"][self as usize]
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    sizes: Vec<usize>,
    is_counter: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Variable>,
    result: Option<Type>,
}

struct Generator {
    random: Rng,
    lines: Vec<String>,
    scopes: Vec<Vec<Variable>>,
    callable: Vec<Function>,
    result: Option<Type>,
    loops: usize,
    calls_left: usize,
}

/// A program of about that many lines, which reads a few dozen numbers at the most.
pub fn program(seed: u64, lines: usize) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        lines: Vec::new(),
        scopes: vec![Vec::new()],
        callable: Vec::new(),
        result: None,
        loops: 0,
        calls_left: 0,
    };
    TYPES.into_iter().for_each(|ty| generator.declare(ty));
    while generator.lines.len() + 15 < lines {
        generator.function();
    }
    for _ in 0..generator.callable.len().min(5) {
        generator.calls_left = 2;
        generator.call();
        generator.statements(3);
    }
    generator.lines.join("\n") + "\n"
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    fn line(&mut self, text: String) {
        self.lines.push("  ".repeat(self.scopes.len() - 1) + &text);
    }

    fn new_variable(&mut self, ty: Type, may_be_array: bool) -> Variable {
        let mut name = self.pick(&NAMES).to_string();
        let scope = self.scopes.last().unwrap();
        if scope.iter().any(|variable| variable.name == name) {
            name = format!("{name}{}v", scope.len());
        }
        let dimensions = if may_be_array { self.pick(&[0, 0, 0, 1, 1, 2]) } else { 0 };
        let sizes = (0..dimensions).map(|_| self.pick(&[2, 3, 5, 11])).collect();
        let variable = Variable { name, ty, sizes, is_counter: false };
        self.scopes.last_mut().unwrap().push(variable.clone());
        variable
    }

    fn declare(&mut self, ty: Type) {
        let Variable { name, sizes, .. } = self.new_variable(ty, true);
        let (ty, brackets) =
            (ty.name(), sizes.iter().map(|size| format!("[{size}]")).collect::<String>());
        match !sizes.is_empty() && self.one_in(2) {
            true => self.line(format!("{ty} {name}; {name} = new {ty}{brackets};")),
            false => self.line(format!("{ty} {name}{brackets};")),
        }
    }

    fn visible(&mut self, is_wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let mut seen: Vec<&Variable> = Vec::new();
        for variable in self.scopes.iter().flatten().rev() {
            if seen.iter().all(|inner| inner.name != variable.name) {
                seen.push(variable);
            }
        }
        seen.retain(|variable| is_wanted(variable));
        self.random.choice(seen).cloned()
    }

    fn place(&mut self, ty: Type, is_written: bool) -> Option<String> {
        let variable =
            self.visible(|variable| variable.ty == ty && !(is_written && variable.is_counter))?;
        let indices =
            variable.sizes.iter().map(|&size| match self.visible(|variable| variable.is_counter) {
                _ if self.one_in(400) => format!("[{}]", self.pick(&["-1", "11"])),
                Some(counter) if self.one_in(2) => format!("[{} % {size}]", counter.name),
                _ => format!("[{}]", self.random.usize(..size)),
            });
        Some(variable.name.clone() + &indices.collect::<String>())
    }

    fn literal(&mut self, ty: Type) -> String {
        match ty {
            Type::Int if self.one_in(30) => "6000000000".into(),
            Type::Int => self.random.usize(..20).to_string(),
            Type::Float => self.pick(&["0.5", "2.0", "0.0000003", "13.25", "1.5e3"]).into(),
            Type::String => format!("\"{}\"", self.pick(&STRINGS)),
        }
    }

    fn atom(&mut self, ty: Type) -> String {
        let place = if self.one_in(3) { None } else { self.place(ty, false) };
        place.unwrap_or_else(|| self.literal(ty))
    }

    /// A string is never joined to a variable, so none outgrows EWVM.
    fn sum(&mut self, ty: Type, depth: usize) -> String {
        if depth == 0 || self.one_in(3) {
            return self.atom(ty);
        }
        let mut operand = |ty| match self.sum(ty, depth - 1) {
            inner if inner.contains([' ', '-']) => format!("({inner})"),
            atom => atom,
        };
        match ty {
            Type::String => format!("{} + {}", self.literal(ty), self.literal(ty)),
            Type::Int => {
                let (left, right) = (operand(ty), operand(ty));
                match self.random.usize(..100) {
                    0 => format!("{left} % {right}"),
                    1..20 => format!("{left} % {}", self.random.usize(1..9)),
                    20..28 => format!("-{left}"),
                    _ => format!("{left} {} {right}", self.pick(&["+", "-", "*"])),
                }
            }
            Type::Float => {
                let (whole, other, fraction) =
                    (operand(Type::Int), operand(Type::Int), operand(ty));
                match self.random.usize(..4) {
                    0 => format!("{whole} / ({other} * {other} + 1)"),
                    1 => format!("{whole} {} {fraction}", self.pick(&["+", "-", "*"])),
                    2 => format!("-{fraction} * {whole}"),
                    _ => format!("{fraction} / {}", self.random.usize(1..9)),
                }
            }
        }
    }

    fn comparison(&mut self) -> String {
        let ty = self.pick(&TYPES);
        if self.one_in(8)
            && let Some(variable) = self.visible(|variable| variable.ty == ty)
        {
            return format!("{} {} null", variable.name, self.pick(&["==", "!="]));
        }
        let (left, operator) = (self.sum(ty, 1), self.pick(&["<", ">", "<=", ">=", "==", "!="]));
        format!("{left} {operator} {}", self.value_for(ty, 1))
    }

    /// Something that can be stored in that type.
    fn value_for(&mut self, ty: Type, depth: usize) -> String {
        match ty {
            Type::Float if self.one_in(3) => self.sum(Type::Int, depth),
            Type::Int if self.one_in(200) => self.atom(Type::Float),
            _ => self.sum(ty, depth),
        }
    }

    fn function(&mut self) {
        self.scopes.push(Vec::new());
        let types: Vec<Type> = (0..self.random.usize(..4)).map(|_| self.pick(&TYPES)).collect();
        let parameters: Vec<Variable> =
            types.into_iter().map(|ty| self.new_variable(ty, false)).collect();
        let name = format!("{}{}", self.pick(&["step", "Step", "step_"]), self.lines.len());
        let list: Vec<String> =
            parameters.iter().map(|p| format!("{} {}", p.ty.name(), p.name)).collect();
        self.lines.push(format!("def {name}({}) {{", list.join(", ")));
        self.result = Some(self.pick(&TYPES)).filter(|_| !self.one_in(4));
        self.calls_left = 1;
        self.statements(10);
        if let Some(ty) = self.result.filter(|_| !self.one_in(5)) {
            let value = self.value_for(ty, 2);
            self.line(format!("return {value};"));
        }
        self.scopes.pop();
        self.line("}".into());
        self.callable.push(Function { name, parameters, result: self.result.take() });
    }

    fn statements(&mut self, count: usize) {
        (0..count).for_each(|_| self.statement());
    }

    fn block(&mut self, header: String) {
        self.line(header + " {");
        self.scopes.push(Vec::new());
        let count = self.random.usize(1..4);
        self.statements(count);
        self.scopes.pop();
        self.line("}".into());
    }

    fn statement(&mut self) {
        let (ty, can_nest) = (self.pick(&TYPES), self.scopes.len() < 4);
        match self.random.usize(..40) {
            0..8 => self.declare(ty),
            8..11 if can_nest => {
                let test = self.comparison();
                self.block(format!("if ({test})"));
                if self.one_in(2) {
                    self.block("else".into());
                }
            }
            11..14 if can_nest => self.repeat(),
            14 if self.loops > 0 => {
                let test = self.comparison();
                self.line(format!("if ({test}) break;"));
            }
            15 if self.scopes.len() > 2 && self.result.is_some() => self.line("return;".into()),
            16..21 if self.calls_left > 0 && self.loops == 0 && !self.callable.is_empty() => {
                self.call()
            }
            21 if self.loops == 0 => {
                let place = self.place(ty, true);
                self.line(place.map_or(";".into(), |place| format!("read {place};")));
            }
            22..31 => {
                let value = if self.one_in(6) { self.comparison() } else { self.sum(ty, 2) };
                self.line(format!("print {value}; print \" \";"));
            }
            _ => match self.place(ty, true) {
                Some(place) => {
                    let value = if self.one_in(40) { "null".into() } else { self.value_for(ty, 2) };
                    self.line(format!("{place} = {value};"));
                }
                None => self.declare(ty),
            },
        }
    }

    fn repeat(&mut self) {
        let name = format!("i{}", self.scopes.iter().map(Vec::len).sum::<usize>());
        self.line(format!("int {name};"));
        let counter =
            Variable { name: name.clone(), ty: Type::Int, sizes: Vec::new(), is_counter: true };
        self.scopes.last_mut().unwrap().push(counter);
        self.loops += 1;
        let count = self.random.usize(..5);
        self.block(format!("for ({name} = 0; {name} < {count}; {name} = {name} + 1)"));
        self.loops -= 1;
    }

    fn call(&mut self) {
        self.calls_left -= 1;
        let callee = self.callable[self.random.usize(..self.callable.len())].clone();
        let arguments: Vec<String> =
            callee.parameters.iter().map(|p| self.value_for(p.ty, 1)).collect();
        let ty = callee.result.unwrap_or_else(|| self.pick(&TYPES));
        let target = self.place(ty, true).filter(|_| !self.one_in(4)).map(|place| place + " = ");
        let keyword = self.pick(&["", "call "]);
        self.line(format!(
            "{}{keyword}{}({});",
            target.unwrap_or_default(),
            callee.name,
            arguments.join(", ")
        ));
    }
}
