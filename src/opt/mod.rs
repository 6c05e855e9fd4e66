//! The optimiser. It changes three-address code, so both back ends gain from it.
//!
//! The code prints the same and stops with the same errors. An instruction that may fail is never
//! removed or moved past another that may, nor past any output. Every pass takes time close to linear.

mod analysis;
mod audit;
mod build;
mod graph;
mod layout;
mod lists;
mod passes;

use rustc_hash::FxHashSet;

use crate::audit::{covers, read_unassigned};
use crate::backend::ewvm;
use crate::ir::notes::{Notes, Origin};
use crate::ir::{self, Addr, FunctionId, Op, Program, TOP_LEVEL};
use analysis::census::Census;
use analysis::facts::Facts;
use analysis::liveness::Liveness;
use audit::{Assumptions, audited, insist};
use graph::Graph;
use passes::tidy::tidy;
use passes::{dead, hoist, inline, invert, prints, propagate, split, tails, thread};

type Change = fn(&mut Graph, &mut Context);

#[derive(Clone, Copy)]
enum Pass {
    /// Changes the instructions of each function on its own. The facts of the program must stay true.
    Local(Change),
    /// The same, but it first needs to learn the facts of the whole program again.
    Informed(Change),
    /// Only copies blocks and sends jumps to the copies, so each path runs what it did.
    Flow(Change),
    Inline,
}

const PROPAGATE: (&str, Pass) = ("propagation", Pass::Local(propagate::propagate));
const DEAD_CODE: (&str, Pass) = ("dead code", Pass::Local(dead::remove_dead_code));
const THREAD: (&str, Pass) = ("jump threading", Pass::Flow(thread::thread_jumps));
const HOIST: (&str, Pass) = ("invariant code motion", Pass::Local(hoist::hoist_invariants));

const PASSES: &[(&str, Pass)] = &[
    DEAD_CODE,
    THREAD,
    ("copies of returns", Pass::Flow(tails::copy_returns)),
    PROPAGATE,
    DEAD_CODE,
    ("inlining", Pass::Inline),
    THREAD,
    DEAD_CODE,
    ("loop inversion", Pass::Flow(invert::invert_loops)),
    DEAD_CODE,
    PROPAGATE,
    DEAD_CODE,
    ("splitting of records", Pass::Informed(split::split_records)),
    THREAD,
    DEAD_CODE,
    PROPAGATE,
    HOIST,
    // Code moves out by one loop at a time.
    HOIST,
    DEAD_CODE,
    ("propagation", Pass::Informed(propagate::propagate_last)),
    ("copies of loop ends", Pass::Flow(tails::copy_latches)),
    DEAD_CODE,
    ("merging of prints", Pass::Local(prints::merge_prints)),
];

const GIVING_UP: &str = "giving up, since an unchecked index lies outside its array";

/// What a pass over one function has at hand.
struct Context<'a> {
    program: &'a mut Program,
    facts: &'a Facts,
    census: &'a mut Census,
    id: FunctionId,
    /// To be set on finding an index that is sure to lie outside its array.
    strays: &'a mut bool,
    /// For the checker, if it is on.
    assumptions: Option<Assumptions>,
}

struct Optimiser<'a> {
    /// Its functions have no bodies until `write_back`.
    program: &'a mut Program,
    /// By function, for those that can be called.
    graphs: Vec<Option<Graph>>,
    origins: Vec<Origin>,
    /// The temporaries that can be read before they are assigned, and by function whether it has one.
    unassigned: FxHashSet<Addr>,
    has_unassigned: Vec<bool>,
    facts: Facts,
    census: Census,
    /// Without checks, such a program reaches other variables, so it is left as it is.
    strays: bool,
    /// If the checker is on: the temporaries that it finds unassigned in the plain code already.
    audit: Option<FxHashSet<Addr>>,
}

pub fn optimise(program: &mut Program) {
    run(program, None);
}

/// Shows `watch` the name of each pass, and the verified program after it.
pub fn optimise_in_steps(program: &mut Program, watch: &mut dyn FnMut(&'static str, &Program)) {
    run(program, Some(watch));
}

type Watch<'a> = Option<&'a mut dyn FnMut(&'static str, &Program)>;

fn run(program: &mut Program, mut watch: Watch) {
    let bodies = || program.functions.iter().map(|function| function.body.clone()).collect();
    let mut plain: Option<(Vec<_>, u32)> =
        (!program.checks).then(|| (bodies(), program.operands.labels));
    let mut optimiser = Optimiser::new(program);
    let is_shown = watch.is_some() || optimiser.audit.is_some();
    let mut show = |optimiser: &mut Optimiser, name| {
        if is_shown {
            optimiser.write_back(name);
        }
        watch.iter_mut().for_each(|watch| watch(name, optimiser.program));
    };
    show(&mut optimiser, "cutting into basic blocks");
    // Taking one function through several passes keeps it in the processor's cache.
    let are_joined = |a: &(_, Pass), b: &(_, Pass)| {
        !is_shown && !matches!(a.1, Pass::Inline) && matches!(b.1, Pass::Local(_) | Pass::Flow(_))
    };
    for group in PASSES.chunk_by(are_joined) {
        let (name, first) = &group[0];
        match first {
            Pass::Local(_) | Pass::Flow(_) => {}
            Pass::Informed(_) => optimiser.learn_facts(),
            Pass::Inline => {
                inline::inline_calls(&mut optimiser);
                optimiser.learn_facts();
            }
        }
        optimiser.for_each_function(group);
        if let Some((bodies, labels)) = plain.take_if(|_| optimiser.strays) {
            program.functions.iter_mut().zip(bodies).for_each(|(own, body)| own.body = body);
            (program.operands.labels, program.notes) = (labels, None);
            return watch.into_iter().for_each(|watch| watch(GIVING_UP, program));
        }
        show(&mut optimiser, name);
    }
    optimiser.learn_facts();
    optimiser.write_back("the last pass");
    let origins = optimiser.origins;
    program.notes.get_or_insert_default().origins = origins;
    renumber_temps(program);
    watch.into_iter().for_each(|watch| watch("renumbering", program));
}

impl<'a> Optimiser<'a> {
    fn new(program: &'a mut Program) -> Optimiser<'a> {
        let plain = ewvm::survey(program);
        let audit = covers(plain.origins.len())
            .then(|| unassigned_reads(program).map(|(temp, _)| temp).collect());
        let (mut census, mut unassigned) = (Census::default(), FxHashSet::default());
        let (mut graphs, mut has_unassigned, mut first) = (Vec::new(), Vec::new(), 0);
        let mut blocks = vec![0; program.operands.labels as usize];
        for id in 0..program.functions.len() {
            let body = std::mem::take(&mut program.functions[id].body);
            let needs_clearing = &plain.needs_clearing[first..];
            let mut graph = build::graph(
                program,
                id as FunctionId,
                &body,
                first as u32,
                needs_clearing,
                &mut blocks,
            );
            first += body.len();
            tidy(&mut graph);
            let operands = &program.operands;
            census.count(&graph, operands);
            let liveness = Liveness::of(&graph, operands, &census, |addr| operands.is_temp(addr));
            let early = census.names.iter().zip(liveness.is_at_entry).filter(|(_, is_it)| *is_it);
            let before = unassigned.len();
            unassigned.extend(early.map(|(name, _)| name.addr));
            has_unassigned.push(unassigned.len() > before);
            graphs.push(Some(graph));
        }
        program.notes = Some(Notes { rare_codes: plain.rare_codes, ..Notes::default() });
        let (origins, facts) = (plain.origins, Facts::default());
        let mut optimiser = Optimiser {
            program,
            graphs,
            origins,
            unassigned,
            has_unassigned,
            facts,
            census,
            strays: false,
            audit,
        };
        optimiser.learn_facts();
        optimiser
    }

    fn for_each_function(&mut self, passes: &[(&str, Pass)]) {
        let sharing = self.audit.as_ref().map(|_| audit::sharing(self.program, &self.graphs));
        let Optimiser { program, facts, census, strays, .. } = self;
        for (id, graph) in
            (0..).zip(&mut self.graphs).filter_map(|(id, it)| Some((id, it.as_mut()?)))
        {
            for &(name, pass) in passes {
                let context =
                    &mut Context { program, facts, census, id, strays, assumptions: None };
                match (pass, &sharing) {
                    (Pass::Inline, _) => {}
                    (Pass::Flow(_), _) if graph.is_straight() => {}
                    (_, Some(sharing)) => insist(name, audited(pass, graph, context, sharing)),
                    (Pass::Flow(change) | Pass::Local(change) | Pass::Informed(change), None) => {
                        change(graph, context);
                        tidy(graph);
                    }
                }
            }
        }
        program.cover_operands();
    }

    /// Also drops the functions that nothing calls.
    fn learn_facts(&mut self) {
        let mut is_called = vec![false; self.graphs.len()];
        inline::callees_first(self).into_iter().for_each(|id| is_called[id as usize] = true);
        self.graphs
            .iter_mut()
            .zip(is_called)
            .for_each(|(graph, is_it)| _ = graph.take_if(|_| !is_it));
        let graphs: Vec<(FunctionId, &Graph)> =
            (0..).zip(&self.graphs).filter_map(|(id, graph)| Some((id, graph.as_ref()?))).collect();
        self.facts = Facts::of(self.program, &graphs, &self.unassigned);
    }

    /// Gives the functions their bodies, which must pass the verifier.
    fn write_back(&mut self, after: &str) {
        let Optimiser { program, graphs, facts, census, origins, strays, .. } = self;
        let mut inner = vec![Vec::new(); graphs.len()];
        for (id, function) in (0..).zip(&program.functions).skip(1) {
            inner[function.parent as usize].extend(graphs[id as usize].as_ref().map(|_| id));
        }
        program.operands.labels = 0;
        let mut notes = Vec::with_capacity(graphs.len());
        for (id, graph) in (TOP_LEVEL..).zip(&*graphs) {
            let context = &mut Context { program, facts, census, id, strays, assumptions: None };
            let written = graph
                .as_ref()
                .map(|graph| layout::instructions(graph, context, origins, &inner[id as usize]));
            let (body, own_notes) = written.unwrap_or_default();
            program.functions[id as usize].body = body;
            notes.push(own_notes);
        }
        program.cover_operands();
        program.notes.get_or_insert_default().functions = notes;
        insist(after, ir::verify(program).map_err(|flaw| flaw.message));
        if let Some(excused) = &self.audit {
            let found = unassigned_reads(program).find(|(temp, _)| !excused.contains(temp));
            let fault =
                |(_, op)| format!("{} can read an unassigned temporary", audit::shown(program, op));
            insist(after, found.map(fault).map_or(Ok(()), Err));
        }
    }
}

fn unassigned_reads(program: &Program) -> impl Iterator<Item = (Addr, Op)> {
    program.functions.iter().flat_map(|function| read_unassigned(&function.body, &program.operands))
}

/// Numbers the temporaries in the order of the text, without gaps.
fn renumber_temps(program: &mut Program) {
    let mut is_numbered = vec![false; program.operands.count()];
    let all = program.functions.iter().flat_map(|function| &function.body);
    let mut count = 0;
    for to in all.filter_map(|instruction| instruction.op.output()) {
        if program.operands.is_temp(to) && !std::mem::replace(&mut is_numbered[to.index()], true) {
            program.operands.renumber(to, count);
            count += 1;
        }
    }
}
