use aop_core::prelude::*;

#[aspect]
struct Signatures;

#[aspect]
impl Signatures {
    #[before("bean(*)")]
    fn no_receiver() {}

    #[before("bean(*)")]
    fn exclusive(&mut self) {}

    #[before("args(value)")]
    fn generic<T>(&self, value: &T) {}

    #[before("args(value)")]
    fn opaque(&self, value: &impl ToString) {}

    #[before("args(count)")]
    fn owned(&self, count: u32) {}

    #[before("args(count)")]
    fn changing(&self, count: &mut u32) {}

    #[before("args(words)")]
    fn inner_lifetime(&self, words: &[&str]) {}

    #[before("args(_)")]
    fn unnamed(&self, _: &u32) {}

    #[before("bean(*)")]
    fn owned_join_point(&self, at: JoinPoint<'_>) {}

    #[before("bean(*)")]
    fn proceeding(&self, call: &mut Invocation<'_>) {}

    #[before("bean(*)")]
    fn ending(&self, ending: Ending) {}

    #[before("bean(*)")]
    fn deciding(&self) -> bool {
        true
    }

    #[before("bean(*)")]
    unsafe fn vouched(&self) {}

    #[after_returning("bean(*)", returning = "value")]
    fn no_lifetime(&self, value: Value) {}

    #[after("bean(*)")]
    fn failure(&self, failure: Failure<'_>) {}

    #[after_throwing("bean(*)", throwing = "error")]
    async fn unshared(&self, error: &dyn std::error::Error) {}

    #[around("bean(*)")]
    fn no_outcome(&self, call: &mut Invocation<'_>) {}

    #[around("bean(*)")]
    fn no_call(&self) -> Outcome {
        todo!()
    }

    #[around("bean(*)")]
    fn join_point(&self, at: &JoinPoint<'_>) -> Outcome {
        todo!()
    }

    #[around("bean(*)")]
    async fn wrong_call(&self, call: &mut Invocation<'_>) -> Outcome {
        todo!()
    }

    #[around("bean(*)")]
    fn two_calls(&self, call: &mut Invocation<'_>, again: &mut Invocation<'_>) -> Outcome {
        todo!()
    }

    #[introduce("bean(*)")]
    fn boxed(&self) -> Box<dyn Send> {
        todo!()
    }

    #[introduce("bean(*)")]
    async fn late(&self) -> std::sync::Arc<dyn Send + Sync> {
        todo!()
    }

    #[introduce("bean(*)")]
    fn asking(&self, count: u32) -> std::sync::Arc<dyn Send + Sync> {
        todo!()
    }

    #[pointcut("bean(*)")]
    fn located(at: &JoinPoint<'_>) {}
}

fn main() {}
