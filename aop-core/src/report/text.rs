//! A report as text.

use std::fmt::{Formatter, Result};

use super::Report;
use super::model::{AdviceRow, MethodRow};

pub(super) fn order(order: Option<i32>) -> String {
    order.map_or_else(|| "no order".to_owned(), |order| format!("order {order}"))
}

pub(super) fn full(report: &Report, f: &mut Formatter<'_>) -> Result {
    if !report.aspects.is_empty() {
        writeln!(f, "Aspects, outermost first")?;
        for aspect in &report.aspects {
            writeln!(f, "  {} ({}, {})", aspect.name, order(aspect.order), aspect.source)?;
        }
        writeln!(f)?;
    }
    write!(f, "Beans")?;
    for bean in &report.beans {
        write!(f, "\n  {}: {}", bean.name, bean.type_name)?;
        bean.methods.iter().try_for_each(|row| method(row, f))?;
    }
    if !report.warnings.is_empty() {
        write!(f, "\n\nWarnings")?;
    }
    report.warnings.iter().try_for_each(|warning| write!(f, "\n  - {warning}"))
}

fn method(row: &MethodRow, f: &mut Formatter<'_>) -> Result {
    write!(f, "\n    {}", row.signature)?;
    if row.advice.is_empty() {
        return write!(f, ": no advice");
    }
    let width = row.advice.iter().map(|advice| advice.name.chars().count()).max().unwrap_or(0);
    let line = |f: &mut Formatter<'_>,
                AdviceRow { kind, name, source, order: rank, .. }: &AdviceRow| {
        write!(f, "\n      {kind:<15}  {name:<width$}  {}, {source}", order(*rank))
    };
    let (inward, outward) =
        row.advice.split_at(row.advice.partition_point(|it| !it.is_after_target));
    inward.iter().try_for_each(|advice| line(f, advice))?;
    write!(f, "\n      (target)")?;
    outward.iter().try_for_each(|advice| line(f, advice))
}

pub(super) fn outline(report: &Report, f: &mut Formatter<'_>) -> Result {
    for bean in &report.beans {
        for method in bean.methods.iter().filter(|method| !method.advice.is_empty()) {
            let advice: Vec<_> =
                method.advice.iter().map(|it| format!("{} {}", it.kind, it.name)).collect();
            writeln!(f, "{}.{}: {}", bean.name, method.name, advice.join(", "))?;
        }
    }
    Ok(())
}
