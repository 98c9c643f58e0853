use aop_core::prelude::*;

struct Verdict;

trait Local {}

#[aspect]
struct Types;

#[aspect]
impl Types {
    #[before("bean(*)")]
    fn not_a_result(&self) -> Verdict {
        Verdict
    }

    #[before("bean(*)")]
    fn has_a_value(&self) -> Result<u8, String> {
        Ok(1)
    }

    #[around("bean(*)")]
    fn no_outcome(&self, call: &mut Invocation<'_>) -> Result<(), String> {
        Ok(())
    }

    #[before("args(order)")]
    fn unknown_type(&self, order: &Order) {}

    #[introduce("bean(*)")]
    fn unshared(&self) -> std::sync::Arc<dyn Local> {
        todo!()
    }
}

fn main() {}
