//! Two beans that inherit methods from one supertrait.

use aop_core::prelude::*;

use crate::customer::CustomerRepository;
use crate::error::StorageError;
use crate::marks::{Guarded, Internal};
use crate::model::Customer;

#[advisable]
pub trait Repository: Send + Sync {
    fn clear(&self);
    fn size(&self) -> u64;
}

#[component(name = "customer_repository")]
#[annotate(Internal)]
#[annotate(Guarded)]
pub struct MemoryCustomerRepository;

#[component]
impl Repository for MemoryCustomerRepository {
    fn clear(&self) {}

    fn size(&self) -> u64 {
        0
    }
}

#[component]
impl CustomerRepository for MemoryCustomerRepository {
    fn save_all(&self, _first: &Customer, _second: &Customer) -> Result<u64, StorageError> {
        Ok(2)
    }

    fn find_by_name(&self, _name: String) -> Customer {
        Customer
    }
}

pub mod sql {
    use super::*;
    use crate::marks::{Audited, Timed};
    use crate::model::Order;
    use crate::order::OrderRepository;

    #[component(name = "order_repository")]
    #[annotate(Internal)]
    pub struct SqlOrderRepository;

    #[component]
    impl Repository for SqlOrderRepository {
        #[annotate(Audited)]
        fn clear(&self) {}

        fn size(&self) -> u64 {
            0
        }
    }

    #[component]
    impl OrderRepository for SqlOrderRepository {
        #[annotate(Timed)]
        fn save(&self, _order: Order) -> Result<(), StorageError> {
            Ok(())
        }

        fn find_latest(&self) -> Order {
            Order
        }

        fn find_by_id(&self, _id: u64) -> Result<Order, StorageError> {
            Ok(Order)
        }
    }
}
