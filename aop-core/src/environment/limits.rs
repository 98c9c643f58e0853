//! Bounds that keep a mistaken file from exhausting memory or the stack.

pub(super) const MIB: usize = 1 << 20;

/// Bytes in one file.
pub(super) const FILE_BYTES: usize = MIB;

/// Keys in one source, counting groups and list items.
pub(super) const KEYS: usize = 100_000;

/// Levels of a key, a chain of placeholders or a profile expression.
pub(super) const DEPTH: usize = 32;

/// Bytes that the aliases of one file, or the placeholders of one lookup, may expand to.
pub(super) const EXPANSION_BYTES: usize = 16 * MIB;

/// What each expanded item counts for besides its text, so that empty ones are not free.
pub(super) const ITEM_BYTES: usize = 64;
