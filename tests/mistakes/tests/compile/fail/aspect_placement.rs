use aop_core::prelude::*;

#[aspect]
struct ImplUnmarked;

impl ImplUnmarked {
    #[before("execution(* *(..))")]
    fn advice(&self) {}
}

struct StructUnmarked;

#[aspect]
impl StructUnmarked {
    #[before("execution(* *(..))")]
    fn advice(&self) {}
}

#[around("execution(* *(..))")]
fn free(call: &mut Invocation<'_>) -> Outcome {
    call.proceed()
}

#[aspect]
enum NotAStruct {}

#[aspect]
struct Generic<T>(Option<T>);

#[aspect]
impl<T> Generic<T> {
    #[before("execution(* *(..))")]
    fn advice(&self) {}
}

#[aspect]
struct Misplaced;

#[aspect(order = 1)]
impl Misplaced {}

#[aspect]
impl Default for Misplaced {
    fn default() -> Self {
        Self
    }
}

#[aspect(priority = 1)]
struct UnknownKey;

#[aspect(order = 1, order = 2)]
struct Repeated;

#[aspect(order = "first")]
struct WrongOrder;

#[aspect(outside = String)]
struct OutsideNoAspect;

fn main() {}
