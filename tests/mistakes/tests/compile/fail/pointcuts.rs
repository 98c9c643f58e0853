use aop_core::prelude::*;

#[aspect]
struct Pointcuts;

#[aspect]
impl Pointcuts {
    #[before("execution(* place(..)")]
    fn unclosed(&self) {}

    #[before("executoin(* place(..))")]
    fn misspelled(&self) {}

    #[before("bean(shop) & within(shop)")]
    fn operator(&self) {}

    #[before("")]
    fn empty(&self) {}

    #[before("placing()")]
    fn undeclared(&self) {}

    #[before("bean(*)")]
    fn unbound(&self, amount: &u32) {}

    #[after_returning("bean(*)")]
    fn unbound_result(&self, total: &u32) {}

    #[before("args(amount) || bean(shop)")]
    fn bound_on_one_side(&self, amount: &u32) {}

    #[pointcut("args(amount)")]
    fn paying(amount: &u32) {}

    #[before("paying()")]
    fn too_few(&self) {}

    #[pointcut("second()")]
    fn first() {}

    #[pointcut("first() && bean(*)")]
    fn second() {}

    #[before("first()")]
    fn uses_the_cycle(&self) {}

    #[pointcut("within(")]
    fn broken() {}

    #[before("broken()")]
    fn uses_the_broken_one(&self) {}

    #[introduce("bean(")]
    fn introduction(&self) -> std::sync::Arc<dyn Send + Sync> {
        todo!()
    }
}

fn main() {}
