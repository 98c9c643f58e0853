use aop_core::prelude::*;

#[aspect]
struct Keys;

#[aspect]
impl Keys {
    #[before]
    fn no_pointcut(&self) {}

    #[before(execution(* *(..)))]
    fn no_quotes(&self) {}

    #[before("bean(*)" optional)]
    fn no_comma(&self) {}

    #[before("bean(*)", returning = "value")]
    fn unknown(&self) {}

    #[before("bean(*)", order = 1)]
    fn ordered(&self) {}

    #[before("bean(*)", optional = true)]
    fn valued(&self) {}

    #[after("bean(*)", optional, optional)]
    fn twice(&self) {}

    #[after_returning("bean(*)", returning = value)]
    fn unquoted(&self, value: &u8) {}

    #[after_throwing("bean(*)", throwing = "error")]
    fn no_such_parameter(&self) {}

    #[around("bean(*)", once, repeats)]
    fn contradictory(&self, call: &mut Invocation<'_>) -> Outcome {
        call.proceed()
    }

    #[around("bean(*)", returns)]
    fn no_type(&self, call: &mut Invocation<'_>) -> Outcome {
        call.proceed()
    }

    #[pointcut("bean(*)", optional)]
    fn named() {}
}

fn main() {}
