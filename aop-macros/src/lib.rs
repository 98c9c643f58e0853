//! The attribute macros of `aop-core`. Use them through that crate.
//!
//! Each macro parses its input, checks it into a model, and only then expands.

mod annotate;
mod impl_record;
mod support;

use proc_macro::TokenStream;

/// Attaches values to an item, for pointcuts to match and advice to read.
///
/// Any value of a `Send + Sync + 'static` type will do. It goes on structs and enums, on
/// `#[advisable]` traits and their methods, and on `#[component]` or `#[advisable]` impls and
/// their methods.
#[proc_macro_attribute]
pub fn annotate(args: TokenStream, item: TokenStream) -> TokenStream {
    annotate::expand(args.into(), item.into()).into()
}
