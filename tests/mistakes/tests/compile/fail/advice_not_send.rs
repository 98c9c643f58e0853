use aop_core::prelude::*;

#[aspect]
struct Unsent;

#[aspect]
impl Unsent {
    #[before("bean(*)")]
    async fn plain(&self) {
        let local = std::rc::Rc::new(1);
        std::future::ready(()).await;
        drop(local);
    }

    #[around("bean(*)")]
    async fn around(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        let local = std::rc::Rc::new(1);
        let outcome = call.proceed().await;
        drop(local);
        outcome
    }
}

fn main() {}
