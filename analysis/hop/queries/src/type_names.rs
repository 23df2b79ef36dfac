//! What the capitalised names in a written type mean.

use hop_base::Name;
use hop_terms::{Relation, Type, TypeId, TypeMap, WrittenType};
use rustc_hash::FxHashMap;

use crate::{AliasDef, Scope};

pub const BASE_TYPES: [&str; 5] = ["Any", "Float", "Int", "Never", "String"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeName<'db> {
    /// The subject of the innermost `where` around it that defines it.
    Recursion(TypeId),
    Base,
    Alias(AliasDef<'db>),
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeUse<'db> {
    pub id: TypeId,
    pub module: Option<Name>,
    pub name: Name,
    pub meaning: TypeName<'db>,
}

/// One for each [`Type::Named`].
pub fn type_uses<'db>(scope: Scope<'db>, written: &WrittenType, map: &TypeMap) -> Vec<TypeUse<'db>> {
    // Post-order puts inner `where`s first.
    let mut recursions: FxHashMap<Name, Vec<(TypeId, TypeId)>> = FxHashMap::default();
    for (id, node) in written.types.iter() {
        let Type::Where { clauses, .. } = node else { continue };
        for clause in clauses.iter().filter(|clause| clause.relation == Relation::Equal) {
            if let Type::Named { name, .. } = written.types[clause.subject] {
                recursions.entry(name).or_default().push((id, clause.subject));
            }
        }
    }
    let type_use = |(id, node): (TypeId, &Type)| {
        let Type::Named { module, name, .. } = *node else { return None };
        let candidates = recursions.get(&name).filter(|_| module.is_none()).map_or(&[][..], Vec::as_slice);
        let later = &candidates[candidates.partition_point(|(whole, _)| *whole < id)..];
        let meaning = match later.iter().find(|(whole, _)| map.types[*whole].contains_range(map.types[id])) {
            Some((_, subject)) => TypeName::Recursion(*subject),
            None if module.is_none() && BASE_TYPES.contains(&name.as_str()) => TypeName::Base,
            None => scope.alias(module, name).map_or(TypeName::Unknown, TypeName::Alias),
        };
        Some(TypeUse { id, module, name, meaning })
    };
    written.types.iter().filter_map(type_use).collect()
}
