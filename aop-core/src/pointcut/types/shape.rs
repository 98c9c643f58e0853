//! Takes apart what `std::any::type_name` prints. That format is not promised, so nothing here
//! can fail: what is not understood becomes a name that only wildcards match.

use std::any::TypeId;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::{PoisonError, RwLock};

use crate::meta::TypeInfo;

pub(super) enum Shape {
    Path(PathShape),
    Reference { mutable: bool, to: Box<Shape> },
    Pointer { mutable: bool, to: Box<Shape> },
    Sequence { element: Box<Shape>, length: Option<&'static str> },
    Tuple(Vec<Shape>),
    Never,
    Associated { name: &'static str, value: Box<Shape> },
}

pub(super) struct PathShape {
    /// As printed, with `dyn` and arguments but without auto traits.
    pub name: &'static str,
    pub is_dyn: bool,
    pub segments: Vec<&'static str>,
    /// For `Fn(A, B) -> R` and `fn(A, B) -> R`, these are `(A, B)` and `R`.
    pub arguments: Vec<Shape>,
}

/// A `TypeId` is a hash already.
#[derive(Default)]
struct IdHasher(u64);

impl Hasher for IdHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, id: u64) {
        self.0 ^= id;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Entries are never freed, and there is at most one for each type in the program.
static SHAPES: RwLock<HashMap<TypeId, &Shape, BuildHasherDefault<IdHasher>>> =
    RwLock::new(HashMap::with_hasher(BuildHasherDefault::new()));

impl Shape {
    pub fn of(type_info: TypeInfo) -> &'static Self {
        let id = type_info.id();
        let known = SHAPES.read().unwrap_or_else(PoisonError::into_inner).get(&id).copied();
        known.unwrap_or_else(|| {
            let mut shapes = SHAPES.write().unwrap_or_else(PoisonError::into_inner);
            shapes.entry(id).or_insert_with(|| Box::leak(Box::new(Self::parse(type_info.name()))))
        })
    }

    /// The type behind any number of references.
    pub fn referent(&self) -> &Self {
        match self {
            Self::Reference { to, .. } => to.referent(),
            other => other,
        }
    }

    fn parse(name: &'static str) -> Self {
        let name = name.trim();
        let boxed = |name| Box::new(Self::parse(name));
        if let Some(rest) = name.strip_prefix('&') {
            let after_lifetime = rest.strip_prefix('\'').and_then(|rest| rest.split_once(' '));
            let rest = after_lifetime.map_or(rest, |(_, rest)| rest);
            let exclusive = rest.strip_prefix("mut ");
            Self::Reference { mutable: exclusive.is_some(), to: boxed(exclusive.unwrap_or(rest)) }
        } else if let Some((kind, to)) = name.strip_prefix('*').and_then(|p| p.split_once(' ')) {
            Self::Pointer { mutable: kind == "mut", to: boxed(to) }
        } else if let Some(inside) = enclosed(name, '[', ']') {
            let parts = split(inside, ";");
            Self::Sequence { element: boxed(parts[0]), length: parts.get(1).copied() }
        } else if let Some(inside) = enclosed(name, '(', ')') {
            match split(inside, ",")[..] {
                [only] if !only.is_empty() => Self::parse(only),
                _ => Self::Tuple(Self::list(inside)),
            }
        } else if let [name, value] = split(name, " = ")[..] {
            Self::Associated { name, value: boxed(value) }
        } else if name == "!" {
            Self::Never
        } else {
            Self::Path(PathShape::parse(name))
        }
    }

    fn list(names: &'static str) -> Vec<Self> {
        let is_lifetime = |name: &str| name.starts_with('\'') && !name.ends_with('\'');
        let names = split(names, ",").into_iter();
        names.filter(|name| !name.is_empty() && !is_lifetime(name)).map(Self::parse).collect()
    }
}

impl PathShape {
    fn parse(name: &'static str) -> Self {
        let name = split(name, " + ")[0];
        let (head, output) = match split(name, " -> ")[..] {
            [head, _, ..] => (head, name[head.len()..].trim_start_matches(" -> ")),
            _ => (name, "()"),
        };
        // Before the path may stand `dyn`, `for<'a>`, `unsafe` and `extern "C"`.
        let path = split(head, " ").pop().unwrap_or(head);
        let mut arguments = Vec::new();
        let segments = split(path, "::").into_iter().map(|segment| {
            let (own, rest) = segment.split_at(segment.find(['<', '(']).unwrap_or(segment.len()));
            arguments = match (enclosed(rest, '<', '>'), enclosed(rest, '(', ')')) {
                (Some(generics), _) => Shape::list(generics),
                (_, Some(inputs)) => vec![Shape::Tuple(Shape::list(inputs)), Shape::parse(output)],
                _ => Vec::new(),
            };
            own.strip_prefix("r#").unwrap_or(own)
        });
        Self { name, is_dyn: name.starts_with("dyn "), segments: segments.collect(), arguments }
    }
}

fn enclosed(name: &str, open: char, close: char) -> Option<&str> {
    name.strip_prefix(open)?.strip_suffix(close)
}

/// Splits at each `separator` outside brackets, into one trimmed part or more.
fn split<'n>(name: &'n str, separator: &str) -> Vec<&'n str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, c) in name.char_indices() {
        match c {
            '<' | '(' | '[' => depth += 1,
            '>' if name[..at].ends_with('-') => {}
            '>' | ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && at >= start && name[at..].starts_with(separator) => {
                parts.push(name[start..at].trim());
                start = at + separator.len();
            }
            _ => {}
        }
    }
    parts.push(name[start..].trim());
    parts
}
