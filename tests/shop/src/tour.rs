//! Refreshes the shop with an advisor, to see what a pointcut makes of it.

use std::error::Error;
use std::sync::{Arc, Mutex};

use aop_core::meta::MethodSite;
use aop_core::prelude::*;

use crate::Health;
use crate::customer::{CustomerRepository, CustomerService};
use crate::model::stock::Item;
use crate::model::{Customer, Money, Order};
use crate::order::{OrderRepository, OrderService};
use crate::payment::Gateway;
use crate::report::Reporter;

/// The shop's 31 join points, sorted by `bean.method`.
pub fn join_points() -> Result<Vec<MethodSite>, Box<dyn Error>> {
    join_points_under("shop")
}

/// The join points of the components in any module, sorted by `bean.method`.
pub fn join_points_under(module: &str) -> Result<Vec<MethodSite>, Box<dyn Error>> {
    let (sender, offered) = std::sync::mpsc::channel();
    let every = Pointcut::matching("every method", move |site: &MethodSite| {
        sender.send(site.clone()).is_ok()
    });
    let advisor = Advisor::new(every, Advice::before(|_| ()));
    ApplicationContext::builder().scan(module).advisor(advisor).refresh()?;
    let mut sites: Vec<_> = offered.try_iter().collect();
    sites.sort_by_cached_key(MethodSite::to_string);
    sites.dedup_by_key(|site| site.to_string());
    Ok(sites)
}

/// Calls each method once, and gives each `bean.method` at which advice on `pointcut` ran, sorted.
pub fn intercepted_by(pointcut: Pointcut) -> Result<Vec<String>, Box<dyn Error>> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let record = Advice::before(move |at| {
        log.lock().unwrap().push(format!("{}.{}", at.bean_name(), at.method_name()));
    });
    let advisor = Advisor::new(pointcut, record).optional();
    call_every_method(&ApplicationContext::builder().scan("shop").advisor(advisor).refresh()?)?;
    let mut seen = seen.lock().unwrap().clone();
    seen.sort();
    Ok(seen)
}

fn call_every_method(context: &ApplicationContext) -> Result<(), Box<dyn Error>> {
    let orders = context.get::<dyn OrderService>()?;
    orders.place(Order, &Customer)?;
    orders.cancel(1);
    orders.find(1);
    orders.find_by_customer(&Customer, 2024, true);
    orders.count();
    orders.add_item(1, Item, 2);

    let stored_orders = context.get::<dyn OrderRepository>()?;
    stored_orders.save(Order)?;
    stored_orders.find_latest();
    stored_orders.find_by_id(1)?;
    stored_orders.clear();
    stored_orders.size();

    let customers = context.get::<dyn CustomerService>()?;
    customers.register("name".into(), "address".into());
    customers.rename(1, "name".into());
    customers.get_name(1);
    customers.set_active(1, true);
    customers.forget(Customer);

    let stored_customers = context.get::<dyn CustomerRepository>()?;
    stored_customers.save_all(&Customer, &Customer)?;
    stored_customers.find_by_name("name".into());
    stored_customers.clear();
    stored_customers.size();

    for name in ["card_gateway", "sepa"] {
        let gateway = context.get_named::<dyn Gateway>(name)?;
        let receipt = gateway.charge(&Customer, Money)?;
        gateway.refund(receipt, Money)?;
        gateway.get_fee(Money);
    }
    for name in ["card_gateway", "customer_service"] {
        context.get_named::<dyn Health>(name)?.ping();
    }

    let reporter = context.get::<dyn Reporter>()?;
    reporter.render("title".into(), 1, 2, false);
    reporter.get_total();
    reporter.set_title("title".into());
    Ok(())
}
