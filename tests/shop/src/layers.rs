//! Named pointcuts for other crates to refer to. They add no advice and no join point to the model.

use aop_core::prelude::*;

#[aspect]
pub struct Layers;

#[aspect]
impl Layers {
    #[pointcut("within(crate::store::..::*)")]
    fn storage() {}

    #[pointcut("storage() && execution(* save*(..))")]
    fn saving() {}

    #[pointcut("args(id, ..)")]
    fn by_id(id: &u64) {}
}
