use std::any::TypeId;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The name and identity of a type or trait object, with lifetimes left out.
#[derive(Clone, Copy)]
pub struct TypeInfo {
    id: TypeId,
    name: &'static str,
}

impl TypeInfo {
    /// Describes `T`. For a trait, write `dyn Trait`.
    pub fn of<T: ?Sized>() -> Self {
        Self { id: typeid::of::<T>(), name: std::any::type_name::<T>() }
    }

    /// The full name, as the compiler gives it: `shop::model::Order`, `dyn shop::Health`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name without module paths: `Vec<Order>`, `dyn Health`.
    pub fn short_name(&self) -> String {
        let mut short = String::new();
        let mut pieces = self.name.split("::").peekable();
        while let Some(piece) = pieces.next() {
            let in_segment = |c: char| c.is_alphanumeric() || "_#{}".contains(c);
            let is_last = pieces.peek().is_none();
            short.push_str(if is_last { piece } else { piece.trim_end_matches(in_segment) });
        }
        short
    }

    /// Whether this describes `T`.
    pub fn is<T: ?Sized>(&self) -> bool {
        self.id == typeid::of::<T>()
    }

    pub(crate) fn id(&self) -> TypeId {
        self.id
    }

    /// The path of the item `name`, beside which a macro has declared this type in a `const _`.
    pub(crate) fn path_beside(&self, name: &str) -> String {
        let module = self.name.rsplit_once("::_::").map_or("", |(module, _)| module);
        format!("{module}::{name}")
    }

    /// The path alone: no `dyn`, generic arguments or auto traits.
    pub(crate) fn path(&self) -> &'static str {
        let name = self.name.strip_prefix("dyn ").unwrap_or(self.name);
        let name = name.split(" + ").next().unwrap_or(name);
        // A type defined inside `impl<T> ..` has angle brackets in the middle of its path.
        let mut depth = 0_usize;
        let mut end = name.len();
        let mut previous = ' ';
        for (at, c) in name.char_indices() {
            match c {
                '<' if depth == 0 => (depth, end) = (1, at),
                '<' => depth += 1,
                '>' if previous != '-' => depth = depth.saturating_sub(1),
                ':' if depth == 0 => end = name.len(),
                _ => {}
            }
            previous = c;
        }
        &name[..end]
    }
}

impl PartialEq for TypeInfo {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for TypeInfo {}

impl Hash for TypeInfo {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Display for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl fmt::Debug for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_names_drop_every_module_path() {
        let info = TypeInfo::of::<Result<Vec<&String>, Box<dyn fmt::Debug>>>();
        assert_eq!(info.short_name(), "Result<Vec<&String>, Box<dyn Debug>>");
    }

    #[test]
    fn paths_drop_dyn_arguments_and_auto_traits() {
        assert_eq!(TypeInfo::of::<Vec<Option<u8>>>().path(), "alloc::vec::Vec");
        assert_eq!(TypeInfo::of::<dyn AsRef<str> + Send>().path(), "core::convert::AsRef");
    }
}
