//! From a written type to its shape: names are looked up, and aliases are expanded.

use hop_base::{Name, counted, with_stack};
use hop_terms::{Clause, FieldType, LabelId, Parameters, Relation, Type, TypeId, WrittenType};
use rustc_hash::FxHashMap;

use super::{Shape, listed};
use crate::{
    Id, Linker, Part, Place, Problem, World,
    head::{Arity, Evidence, Head, Kind, Occurrence, Slot, Var, sort_slots},
};

/// Aliases can double a type with each line, so expansion stops somewhere.
const MOST_EXPANDED_NODES: usize = 200_000;

struct Resolver<'a> {
    world: &'a dyn World,
    linker: Option<&'a Linker>,
    shape: Shape,
    expansions: FxHashMap<(Id, Vec<Var>), Var>,
    expanding: Vec<Id>,
    /// Within an expansion: where the item itself mentions the alias.
    mention: Option<TypeId>,
    item: Id,
    is_alias: bool,
    problems: Vec<Problem>,
    is_broken: bool,
}

struct Scope<'a> {
    item: Id,
    written: &'a WrittenType,
    variables: FxHashMap<Name, Var>,
    /// An alias has no variables but its parameters.
    is_closed: bool,
    /// What each enclosing `where` defines.
    recursion: Vec<FxHashMap<Name, Var>>,
}

/// Resolves a signature, or with `parameters` an alias. An error with no problem is reported elsewhere.
pub(crate) fn resolve(
    world: &dyn World,
    item: Id,
    written: &WrittenType,
    parameters: Option<&[Name]>,
    linker: Option<&Linker>,
) -> Result<Shape, Vec<Problem>> {
    let mut resolver = Resolver {
        world,
        linker,
        shape: Shape::default(),
        expansions: FxHashMap::default(),
        expanding: Vec::new(),
        mention: None,
        item,
        is_alias: parameters.is_some(),
        problems: Vec::new(),
        is_broken: false,
    };
    let names = parameters.unwrap_or_default();
    let arguments: Vec<_> = names.iter().map(|&name| resolver.shape.variable(Some(name))).collect();
    let root = resolver.shape.placeholder();
    if parameters.is_some() {
        resolver.expansions.insert((item, arguments.clone()), root);
        resolver.expanding.push(item);
    }
    let variables = names.iter().copied().zip(arguments).collect();
    let mut scope = Scope { item, written, variables, is_closed: resolver.is_alias, recursion: Vec::new() };
    let body = resolver.node(&mut scope, written.root);
    let Resolver { mut shape, problems, is_broken, is_alias, .. } = resolver;
    if is_broken {
        return Err(problems);
    }
    shape.define(root, body);
    shape.root = root;
    let outcome = if is_alias { shape.work_out() } else { shape.validate() };
    outcome.map_err(|flaw| {
        let part = Part::Type(shape.node(flaw.node).source.unwrap_or(written.root));
        vec![Problem::error("invalid-type", Place { item, part }, flaw.message.into())]
    })?;
    Ok(shape)
}

impl Resolver<'_> {
    fn node(&mut self, scope: &mut Scope<'_>, id: TypeId) -> Var {
        let first_new = self.shape.nodes.len();
        let node = with_stack(|| self.unplaced_node(scope, id));
        if node as usize >= first_new {
            self.shape.nodes[node as usize].source.get_or_insert(self.mention.unwrap_or(id));
        }
        node
    }

    fn unplaced_node(&mut self, scope: &mut Scope<'_>, id: TypeId) -> Var {
        let written = scope.written;
        let (head, mut slots) = match &written.types[id] {
            Type::Missing => return self.fail(id, None),
            Type::Variable(name) => return self.variable(scope, id, *name),
            Type::Named { module, name, arguments } => {
                return self.named(scope, id, *module, *name, arguments);
            }
            Type::Where { body, clauses } => return self.with_clauses(scope, *body, clauses),
            Type::Function { parameters, result } => {
                let mut slots = self.parameters(scope, 0, parameters);
                slots.push(Slot::at(1, self.node(scope, *result)));
                (Head::counting(Kind::Fun, parameters.positional.is_some().into()), slots)
            }
            Type::Binding { names, result } => {
                let mut slots = self.fields(scope, 0, names);
                slots.push(Slot::at(1, self.node(scope, *result)));
                (Head::new(Kind::Binding), slots)
            }
            Type::Record(fields) => (Head::new(Kind::Rec), self.fields(scope, 0, fields)),
            Type::Extension(fields) => (Head::new(Kind::Ext), self.fields(scope, 0, fields)),
            Type::Concatenation(left, right) => (Head::new(Kind::Cat), self.list(scope, &[*left, *right])),
            Type::Under(left, right) => (Head::new(Kind::Beneath), self.list(scope, &[*left, *right])),
            Type::Union(members) => (Head::new(Kind::Either), self.list(scope, members)),
            Type::Intersection(members) => (Head::new(Kind::Both), self.list(scope, members)),
            Type::Variant { label, payloads } => {
                let tag = Head::labelled(Kind::Tag, written.labels[*label], self.occurrence(scope, *label));
                let slots =
                    (0..).zip(payloads).flat_map(|(step, it)| self.parameters(scope, step, it)).collect();
                (Head { count: payloads.len() as u32, ..tag }, slots)
            }
        };
        if slots.iter().any(|slot| slot.is_optional) && !matches!(head.kind, Kind::Ext | Kind::Binding) {
            return self
                .fail(id, Some("only the fields of `{+ …}` and of `=>` can be marked with `?`".into()));
        }
        sort_slots(&mut slots);
        self.shape.add(head, slots)
    }

    /// A slip inside an alias is reported where the alias is defined, and not at each use.
    fn fail(&mut self, id: TypeId, message: Option<String>) -> Var {
        if let (Some(message), None) = (message, self.mention) {
            self.report(id, message);
        }
        self.is_broken = true;
        self.shape.leaf(Kind::Any)
    }

    fn report(&mut self, id: TypeId, message: String) {
        let place = Place { item: self.item, part: Part::Type(self.mention.unwrap_or(id)) };
        if self.problems.iter().all(|problem| problem.place != place) {
            self.problems.push(Problem::error("invalid-type", place, message));
        }
    }

    fn occurrence(&self, scope: &Scope<'_>, label: LabelId) -> Occurrence {
        let place = Place { item: scope.item, part: Part::TypeLabel(label) };
        self.linker.map_or(0, |linker| linker.written(scope.written.labels[label], place))
    }

    fn list(&mut self, scope: &mut Scope<'_>, members: &[TypeId]) -> Vec<Slot> {
        listed(members.iter().map(|&member| self.node(scope, member)).collect::<Vec<_>>())
    }

    fn parameters(&mut self, scope: &mut Scope<'_>, step: u32, parameters: &Parameters) -> Vec<Slot> {
        let positional = parameters.positional.map(|id| Slot::at(step, self.node(scope, id)));
        positional.into_iter().chain(self.fields(scope, step, &parameters.named)).collect()
    }

    fn fields(&mut self, scope: &mut Scope<'_>, step: u32, fields: &[FieldType]) -> Vec<Slot> {
        let written = scope.written;
        let result_of = |&id: &TypeId| match written.types[id] {
            Type::Function { result, .. } => Some(result),
            _ => None,
        };
        let slot = |field: &FieldType| {
            let arrows = std::iter::successors(Some(field.value), result_of).count() - 1;
            let (to, occurrence) = (self.node(scope, field.value), self.occurrence(scope, field.label));
            Slot {
                is_optional: field.is_optional,
                arity: Arity::new(Evidence::Lambdas, arrows),
                ..Slot::named(step, written.labels[field.label], to, occurrence)
            }
        };
        fields.iter().map(slot).collect()
    }

    fn variable(&mut self, scope: &mut Scope<'_>, id: TypeId, name: Name) -> Var {
        if scope.is_closed && !scope.variables.contains_key(&name) {
            let message =
                format!("`{name}` is not a parameter of this alias\nWrite it after the alias's name.");
            return self.fail(id, Some(message));
        }
        *scope.variables.entry(name).or_insert_with(|| self.shape.variable(Some(name)))
    }

    fn named(
        &mut self,
        scope: &mut Scope<'_>,
        id: TypeId,
        module: Option<Name>,
        name: Name,
        arguments: &[TypeId],
    ) -> Var {
        let arguments: Vec<_> = arguments.iter().map(|&argument| self.node(scope, argument)).collect();
        let miscounted = |count| {
            Some(format!("`{name}` takes {}, but is given {}", counted(count, "argument"), arguments.len()))
        };
        if module.is_none() {
            let built_in = match name.as_str() {
                "Int" => Some(Kind::Int),
                "Float" => Some(Kind::Float),
                "String" => Some(Kind::String),
                "Any" => Some(Kind::Any),
                "Never" => Some(Kind::Either),
                _ => None,
            };
            let recursive = scope.recursion.iter().rev().find_map(|names| names.get(&name).copied());
            if let Some(node) = recursive.or_else(|| built_in.map(|kind| self.shape.leaf(kind))) {
                return if arguments.is_empty() { node } else { self.fail(id, miscounted(0)) };
            }
        }
        let Some((item, alias)) = self.world.alias(scope.item, module, name) else {
            return self.fail(id, None);
        };
        if alias.parameters.len() != arguments.len() {
            return self.fail(id, miscounted(alias.parameters.len()));
        }
        if let Some(&known) = self.expansions.get(&(item, arguments.clone())) {
            return known;
        }
        if self.expanding.contains(&item) {
            if self.is_alias && item == self.item {
                self.report(id, format!("`{name}` may recur only on its own parameters, in their order"));
            }
            return self.fail(id, None);
        }
        if self.shape.nodes.len() > MOST_EXPANDED_NODES {
            self.report(id, "this type is too large once its aliases are written out".into());
            return self.fail(id, None);
        }
        let label = module.map_or(name, |module| Name::new(&format!("{module}.{name}")));
        let node = self.shape.add(Head::labelled(Kind::Alias, label, 0), listed(arguments.clone()));
        let variables = alias.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        let mut inner =
            Scope { item, written: &alias.body, variables, is_closed: true, recursion: Vec::new() };
        self.expansions.insert((item, arguments), node);
        self.expanding.push(item);
        let outer = self.mention;
        self.mention = outer.or(Some(id));
        let meaning = self.node(&mut inner, alias.body.root);
        self.mention = outer;
        self.expanding.pop();
        self.shape.define(node, meaning);
        node
    }

    fn with_clauses(&mut self, scope: &mut Scope<'_>, body: TypeId, clauses: &[Clause]) -> Var {
        let written = scope.written;
        let mut names = FxHashMap::default();
        for clause in clauses.iter().filter(|clause| clause.relation == Relation::Equal) {
            if let Type::Named { name, .. } = written.types[clause.subject] {
                let placeholder = self.shape.placeholder();
                self.shape.nodes[placeholder as usize].source = Some(self.mention.unwrap_or(clause.subject));
                if names.insert(name, placeholder).is_some() {
                    self.fail(clause.subject, Some(format!("this `where` defines `{name}` twice")));
                }
            }
        }
        scope.recursion.push(names);
        let body = self.node(scope, body);
        for clause in clauses {
            let (subject, value) = (self.node(scope, clause.subject), self.node(scope, clause.value));
            match (clause.relation, &written.types[clause.subject]) {
                (Relation::Equal, Type::Named { module: None, .. }) => self.shape.define(subject, value),
                (Relation::Below | Relation::Above, Type::Variable(_)) if !scope.is_closed => {
                    self.bound(subject, clause.relation, value);
                }
                (_, Type::Missing) => {}
                (relation, _) => {
                    let message = match relation {
                        Relation::Equal => "`=` defines a name that starts with a capital",
                        _ if scope.is_closed => {
                            "an alias cannot have bounds\nWrite them in the signature that uses it."
                        }
                        _ => "only a variable, which starts with a small letter, can have a bound",
                    };
                    self.fail(clause.subject, Some(message.into()));
                }
            }
        }
        scope.recursion.pop();
        body
    }

    fn bound(&mut self, variable: Var, relation: Relation, value: Var) {
        let bounds = self.shape.bounds_of(variable);
        if relation == Relation::Below {
            let all = self.shape.join(Kind::Both, bounds.upper.into_iter().chain([value]).collect());
            self.shape.bounds_mut(variable).upper = Some(all);
        } else {
            let all = self.shape.join(Kind::Either, bounds.lower.into_iter().chain([value]).collect());
            self.shape.bounds_mut(variable).lower = Some(all);
        }
    }
}
