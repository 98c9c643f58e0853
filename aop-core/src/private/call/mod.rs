//! Support for the proxies that `#[advisable]` generates.
//!
//! A generated method asks the compiler what each of its types can do (`shape`), stores the
//! arguments in slots that remember the answers (`held`, `lent`), and runs the chain on a
//! frame of those slots (`sync_call`, `async_call`). All of it is on the stack.

mod abilities;
mod async_call;
mod describe;
mod held;
mod lens;
mod lent;
mod never;
mod shape;
mod slots;
mod storage;
mod sync_call;
mod within;

pub use async_call::{Eager, Lazy, make_sync};
pub use describe::*;
pub use held::{Same, held};
pub use lens::{Cloned, Detached, No, Opaque, Open, Seen, Tied, lens};
pub use lent::{copied, lent, lent_mut};
pub use never::{Never, sized_only};
pub use shape::{OutputOf, Shape};
pub use sync_call::call;
pub use typeid::of as key;
pub use within::within;

pub use crate::meta::TypeInfo;
pub use crate::meta::traits::TraitInfo;
pub use crate::meta::traits::{Describe, Identify};
pub use crate::proxy::holder::{Holder, Owned};
pub use crate::proxy::registry::{GenericTrait, ProxyRecord};
pub use crate::proxy::wrapper::{Coerce, Proxy};

/// The traits whose methods are the questions.
pub mod probes {
    pub use super::abilities::{AsError as _, Carries as _, Copies as _};
    pub use super::describe::{AskSupertrait as _, AskWrapper as _};
    pub use super::shape::{
        AskDebug as _, AskDetached as _, AskLaunch as _, AskResult as _, AskReuse as _,
        AskStore as _, AskView as _,
    };
}
