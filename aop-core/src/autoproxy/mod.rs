//! Joins the container to proxies: the post-processor that finds aspects among the beans and
//! wraps the beans that they advise. It uses only what any [`BeanPostProcessor`] can.
//!
//! [`BeanPostProcessor`]: crate::BeanPostProcessor

mod builder;
mod catalog;
mod checks;
mod creator;
mod explain;
mod late;
mod schedule;
mod wrapping;
