//! The types, exceptions and functions that every program starts with.

use std::sync::LazyLock;

use hop_base::Name;

use crate::{
    lower::lower,
    scope::{Export, Index, Key, Meaning, Scope, Trust},
    types::{DataType, Id},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinType {
    Int,
    Bool,
    String,
    Unit,
    Dyn,
    Exn,
    List,
    Ref,
}

/// In the order of [`BuiltinType`], with their arities.
static TYPES: LazyLock<[(Name, usize); 8]> = LazyLock::new(|| {
    [("int", 0), ("bool", 0), ("string", 0), ("unit", 0), ("dyn", 0), ("exn", 0), ("list", 1), ("ref", 1)]
        .map(|(name, arity)| (Name::new(name), arity))
});

fn data_type(index: usize) -> DataType {
    DataType { name: TYPES[index].0, id: Id { phrase: Id::BUILT_IN, index: index as u32 } }
}

impl BuiltinType {
    pub(crate) fn data(self) -> DataType {
        data_type(self as usize)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinException {
    Failure,
    InvalidArgument,
    MatchFailure,
    DivisionByZero,
}

/// In the order of [`BuiltinException`], with what follows the name in their declarations.
pub(crate) const EXCEPTIONS: [(&str, &str); 4] = [
    ("Failure", "of string"),
    ("Invalid_argument", "of string"),
    ("Match_failure", ""),
    ("Division_by_zero", ""),
];

pub(crate) struct Function {
    pub(crate) primitive: Primitive,
    name: &'static str,
    ty: &'static str,
    pub(crate) doc: &'static str,
}

macro_rules! primitives {
    ($($variant:ident $name:literal $type:literal $doc:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Primitive { $($variant),* }

        const FUNCTIONS: &[Function] = &[$(Function { primitive: Primitive::$variant, name: $name, ty: $type, doc: $doc }),*];
    };
}

primitives! {
    PrintInt "print_int" "int -> unit" "Prints an integer."
    PrintString "print_string" "string -> unit" "Prints a string."
    PrintNewline "print_newline" "unit -> unit" "Ends the line."
    StringOfInt "string_of_int" "int -> string" "An integer in decimal."
    IntOfString "int_of_string" "string -> int" "Reads a decimal integer, or raises `Failure`."
    Succ "succ" "int -> int" "Adds one."
    Pred "pred" "int -> int" "Subtracts one."
    Not "not" "bool -> bool" "Negation."
    Fst "fst" "'a * 'b -> 'a" "The first of a pair."
    Snd "snd" "'a * 'b -> 'b" "The second of a pair."
    Ref "ref" "'a -> 'a ref" "A new cell. `!cell` reads it and `cell := value` writes it."
    Raise "raise" "exn -> 'a" "Raises an exception."
    Failwith "failwith" "string -> 'a" "Raises `Failure`."
    Hd "hd" "'a list -> 'a" "The first element, or raises `Failure`."
    Tl "tl" "'a list -> 'a list" "All but the first element, or raises `Failure`."
    Rev "rev" "'a list -> 'a list" "The list in reverse order."
    Map "map" "('a -> 'b) -> 'a list -> 'b list" "Applies a function to each element, from the left."
}

pub(crate) fn function(name: Name) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name.as_str())
}

pub(crate) static BUILTINS: LazyLock<Index> = LazyLock::new(|| {
    let export = |key, meaning| Export::unplaced(key, meaning, Box::default());
    let mut index = Index::default();
    for (at, &(name, arity)) in TYPES.iter().enumerate() {
        let meaning = Meaning::Type { data: data_type(at), arity, constructors: Vec::new() };
        index.add(0, &[export(Key::Type(name), meaning)]);
    }
    let read = |source: String, builtins: &Index| {
        let scope = Scope { builtins, index: &Index::default(), phrase: 0 };
        lower(&hop_syntax_mlart::parse(&source)[0], scope, Id::BUILT_IN)
    };
    for (name, argument) in EXCEPTIONS {
        index.add(0, &read(format!("exception {name} {argument}"), &index).declared);
    }
    for Function { name, ty, .. } in FUNCTIONS {
        let scheme = read(format!("(() : {ty})"), &index).annotations.remove(0).scheme;
        index.add(0, &[export(Key::Value(Name::new(name)), Meaning::Value { scheme, trust: Trust::Sound })]);
    }
    index
});
