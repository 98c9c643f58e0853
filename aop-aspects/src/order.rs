//! The default order of each aspect. The lower is outside.
//!
//! The gaps leave room for your own: `order::SECURED + 1` runs just inside the role check. An
//! aspect with no order runs inside them all.

/// Outermost, so that the span covers all other advice.
pub const TRACED: i32 = 1000;
/// Outside all that can refuse or delay a call, so that it counts what the caller sees.
pub const METERED: i32 = 2000;
/// Outside the cache, so that a hit cannot skip the role check.
pub const SECURED: i32 = 3000;
/// Outside the limits, so that a hit takes no permit and opens no transaction.
pub const CACHE: i32 = 4000;
/// Outside the timeout and the transaction, so that each attempt has new ones.
pub const RETRY: i32 = 5000;
/// Outside the concurrency limit, so that it bounds the wait for a permit too.
pub const TIMEOUT: i32 = 6000;
/// Outside the transaction, so that a waiting call holds no connection.
pub const CONCURRENCY_LIMIT: i32 = 7000;
/// Innermost, so that the transaction is as short as it can be.
pub const TRANSACTIONAL: i32 = 8000;
