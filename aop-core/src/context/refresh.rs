//! The steps from a builder to a running context.

use std::sync::Arc;

use super::registry::activation;
use super::runtime::{Container, Mode, Processors, guard};
use super::wiring::graph::Graph;
use super::wiring::{self, checks};
use super::{
    ApplicationContext, BeanDefinition, BeanError, BeanId, BeanPostProcessor, ContextBuilder,
    Definitions, Fault, RefreshError,
};

pub(super) async fn run(
    builder: ContextBuilder,
    mode: Mode,
) -> Result<ApplicationContext, RefreshError> {
    let (context, graph, mut faults) = plan(builder, mode).map_err(RefreshError)?;
    let container = context.container();
    if let Err(error) = start(container, &graph, &mut faults, mode).await {
        faults.extend(error.faults);
    }
    if faults.is_empty() {
        return Ok(context);
    }
    faults.extend(container.destroy_all(mode).await);
    Err(RefreshError(faults))
}

/// Does all that needs no bean, and returns a context with nothing built and the faults so far.
fn plan(
    builder: ContextBuilder,
    mode: Mode,
) -> Result<(ApplicationContext, Graph, Vec<Fault>), Vec<Fault>> {
    let ContextBuilder { environment, definitions: given, editors, processors, scopes, mut faults } =
        builder;
    let mut processors: Processors = processors.into_iter().map(Arc::from).collect();
    processors.sort_by_key(|processor| processor.order());
    let mut definitions = match environment.build() {
        Ok(environment) => Definitions::new(environment),
        Err(error) => {
            processors.iter().rev().for_each(|processor| processor.close());
            faults.push(error.into());
            return Err(faults);
        }
    };

    faults.extend(activation::activate(&mut definitions, given));
    for edit in editors {
        faults.extend(guard::process(|| edit(&mut definitions)));
    }
    activation::yield_to_instances(&mut definitions);
    faults.extend(each(&processors, |processor| processor.define(&mut definitions)));
    faults.extend(activation::settle_names(&mut definitions));
    faults.extend(wiring::resolve(&mut definitions));
    faults.extend(each(&processors, |processor| processor.prepare(&mut definitions)));
    let graph = Graph::of_prerequisites(&definitions);
    faults.extend(checks::run(&mut definitions, &scopes, &graph, mode));

    let container = |weak| Container::new(definitions, &graph, scopes, processors, weak);
    Ok((ApplicationContext::new(container), graph, faults))
}

/// Builds as much as `faults` allows, and adds to them.
async fn start(
    container: &Arc<Container>,
    graph: &Graph,
    faults: &mut Vec<Fault>,
    mode: Mode,
) -> Result<(), BeanError> {
    let definitions = &container.definitions;
    let eager = || definitions.iter().filter(|bean| bean.is_eager());
    let mut infrastructure: Vec<_> = eager().filter(|bean| bean.is_infrastructure()).collect();
    let needed = graph.post_order(infrastructure.iter().map(|bean| bean.id));
    if needed.into_iter().any(|id| definitions.links(id).broken) {
        return Ok(());
    }

    infrastructure.sort_by_key(|bean| (!graph.edges(bean.id).is_empty(), bean.rank()));
    let mut processors = container.given.clone();
    for bean in infrastructure.iter().filter(|bean| bean.is_post_processor()) {
        processors.push(container.fetch(bean.id, mode).await?.view(bean)?);
    }
    processors.sort_by_key(|processor| processor.order());
    let processors = container.processors.get_or_init(|| processors);
    build(container, infrastructure.iter().map(|bean| bean.id).collect(), mode).await?;

    faults.extend(each(processors, |processor| processor.validate(definitions)));
    if faults.is_empty() {
        build(container, eager().map(BeanDefinition::id).collect(), mode).await?;
        faults.extend(each(processors, |processor| processor.finish(definitions)));
    }
    if faults.is_empty() {
        container.announce_refresh(mode).await?;
    }
    Ok(())
}

async fn build(
    container: &Arc<Container>,
    beans: Vec<BeanId>,
    mode: Mode,
) -> Result<(), BeanError> {
    for id in beans {
        container.fetch(id, mode).await?;
    }
    Ok(())
}

fn each(
    processors: &Processors,
    mut step: impl FnMut(&dyn BeanPostProcessor) -> Result<(), Vec<Fault>>,
) -> Vec<Fault> {
    processors.iter().flat_map(|processor| guard::process(|| step(&**processor))).collect()
}
