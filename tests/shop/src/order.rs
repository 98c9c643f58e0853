//! Traits whose implementations are in other modules.

use aop_core::prelude::*;

use crate::error::{PaymentError, StorageError};
use crate::model::stock::Item;
use crate::model::{Customer, Order};
use crate::store::Repository;

#[advisable]
pub trait OrderRepository: Repository {
    fn save(&self, order: Order) -> Result<(), StorageError>;
    fn find_latest(&self) -> Order;
    fn find_by_id(&self, id: u64) -> Result<Order, StorageError>;
}

#[advisable]
pub trait OrderService: Send + Sync {
    fn place(&self, order: Order, customer: &Customer) -> Result<u64, PaymentError>;
    fn cancel(&self, id: u64);
    fn find(&self, id: u64) -> Order;
    fn find_by_customer(&self, customer: &Customer, year: u64, open: bool) -> Order;
    fn count(&self) -> u64;
    fn add_item(&self, id: u64, item: Item, quantity: u64);
}

pub mod imp {
    use super::*;
    use crate::marks::{Audited, Guarded, Timed};

    #[component(name = "order_service")]
    #[annotate(Guarded)]
    pub struct DefaultOrderService;

    #[component]
    impl OrderService for DefaultOrderService {
        #[annotate(Audited)]
        #[annotate(Timed)]
        fn place(&self, _order: Order, _customer: &Customer) -> Result<u64, PaymentError> {
            Ok(1)
        }

        #[annotate(Audited)]
        fn cancel(&self, _id: u64) {}

        fn find(&self, _id: u64) -> Order {
            Order
        }

        fn find_by_customer(&self, _customer: &Customer, _year: u64, _open: bool) -> Order {
            Order
        }

        fn count(&self) -> u64 {
            0
        }

        fn add_item(&self, _id: u64, _item: Item, _quantity: u64) {}
    }
}
