//! Takes one bean from its factory, through its hooks and the post-processors, to an instance.

use std::sync::Arc;

use super::{Container, Instance, Mode, guard};
use crate::context::definition::behaviour::{Hook, View};
use crate::context::definition::recipe::Make;
use crate::context::inject::{Binder, Injector};
use crate::context::{Bean, BeanDefinition, BeanError, BeanPostProcessor, Fault};

type Step = fn(&dyn BeanPostProcessor, &mut Bean<'_>) -> Result<(), Vec<Fault>>;

impl Container {
    pub(super) async fn construct(
        self: &Arc<Self>,
        definition: &BeanDefinition,
        built: &[Option<Arc<Instance>>],
        mode: Mode,
    ) -> Result<Instance, BeanError> {
        let mut binders = Vec::new();
        let mut bean = Bean::new(definition, self.make(definition, built, &mut binders).await?);
        // Read once, so that a processor sees both steps of a bean or neither.
        let processors = self.processors();
        if self.processors.get().is_none() && !definition.is_post_processor() {
            tracing::warn!(
                bean = definition.name,
                "built before the post-processors that are beans, which will not see it"
            );
        }
        process(processors, &mut bean, |processor, bean| processor.before_init(bean))?;
        let raw = bean.own();
        for hook in &definition.behaviour.post_construct {
            run_hook("post-construct", hook, definition, &raw).await.map_err(BeanError::failed)?;
        }
        let finish = || -> Result<_, BeanError> {
            process(processors, &mut bean, |processor, bean| processor.after_init(bean))?;
            let instance = bean.finish(Arc::clone(&raw)).map_err(BeanError::failed)?;
            binders.into_iter().try_for_each(|bind| bind(&instance, definition))?;
            Ok(instance)
        };
        let mut finished = finish();
        // Its post-construct hooks have run, so it may have something to release.
        if let Err(error) = &mut finished {
            error.faults.extend(self.destroy(definition.id, &raw, mode).await);
        }
        finished
    }

    async fn make(
        self: &Arc<Self>,
        definition: &BeanDefinition,
        built: &[Option<Arc<Instance>>],
        binders: &mut Vec<Binder>,
    ) -> Result<View, BeanError> {
        let failed = |fault: Fault| {
            let headline = format!("bean `{}` could not be constructed", definition.name);
            BeanError::failed(fault.under(headline).at(definition.source))
        };
        match &definition.make {
            Make::Ready(value) => Ok(Arc::clone(value)),
            Make::Impossible(why) => Err(failed(Fault::new(why))),
            Make::Call { run, .. } => {
                let mut injector = Injector { container: self, definition, built, binders };
                let making = guard::catch(|| run(&mut injector)).map_err(failed)??;
                guard::finish(making).await.map_err(failed)
            }
        }
    }
}

fn process(
    processors: &super::Processors,
    bean: &mut Bean<'_>,
    step: Step,
) -> Result<(), BeanError> {
    for processor in processors {
        let faults = guard::process(|| step(&**processor, bean));
        if !faults.is_empty() {
            let place = format!("while processing bean `{}`", bean.name());
            return Err(BeanError::failed(faults).map(|fault| fault.line(&place)));
        }
    }
    Ok(())
}

pub(super) async fn run_hook(
    kind: &str,
    hook: &Hook,
    bean: &BeanDefinition,
    raw: &View,
) -> Result<(), Fault> {
    let outcome = async { guard::finish(guard::catch(|| (hook.run)(raw))?).await };
    outcome.await.map_err(|fault| {
        fault.under(format_args!("a {kind} hook of bean `{}` failed", bean.name)).at(hook.source)
    })
}
