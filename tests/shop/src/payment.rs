//! Two beans of one trait, at different depths.

use aop_core::prelude::*;

use crate::error::PaymentError;
use crate::marks::Audited;
use crate::model::{Customer, Money};

#[advisable]
pub trait Gateway: Send + Sync {
    fn charge(&self, customer: &Customer, amount: Money) -> Result<String, PaymentError>;
    fn refund(&self, receipt: String, amount: Money) -> Result<(), PaymentError>;
    fn get_fee(&self, amount: Money) -> Money;
}

pub mod card {
    use super::*;
    use crate::Health;
    use crate::marks::{Guarded, Timed};

    #[component(name = "card_gateway")]
    #[annotate(Guarded)]
    pub struct CardGateway;

    #[component]
    impl Gateway for CardGateway {
        #[annotate(Audited)]
        #[annotate(Timed)]
        fn charge(&self, _customer: &Customer, _amount: Money) -> Result<String, PaymentError> {
            Ok("card".to_owned())
        }

        fn refund(&self, _receipt: String, _amount: Money) -> Result<(), PaymentError> {
            Ok(())
        }

        fn get_fee(&self, amount: Money) -> Money {
            amount
        }
    }

    #[component]
    impl Health for CardGateway {
        fn ping(&self) -> bool {
            true
        }
    }
}

pub mod bank {
    pub mod sepa {
        use crate::payment::*;

        #[component(name = "sepa")]
        pub struct SepaGateway;

        #[component]
        impl Gateway for SepaGateway {
            fn charge(&self, _customer: &Customer, _amount: Money) -> Result<String, PaymentError> {
                Ok("sepa".to_owned())
            }

            #[annotate(Audited)]
            fn refund(&self, _receipt: String, _amount: Money) -> Result<(), PaymentError> {
                Ok(())
            }

            fn get_fee(&self, amount: Money) -> Money {
                amount
            }
        }
    }
}
