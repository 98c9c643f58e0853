import java.util.Arrays;

import org.aopalliance.aop.Advice;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.After;
import org.aspectj.lang.annotation.AfterReturning;
import org.aspectj.lang.annotation.AfterThrowing;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.aspectj.AspectJExpressionPointcutAdvisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;

/** Runs one case on Spring AOP with JDK proxies, and prints nanoseconds. */
public class Peer {
    public interface Work {
        long work(String id, long n);

        long other(String id, long n);
    }

    public static class Worker implements Work {
        public long work(String id, long n) { return n + id.length(); }

        public long other(String id, long n) { return n + id.length(); }
    }

    static final String WORK = "execution(* work(..))";
    /** Advice counts here, so that the JIT cannot remove it and the run can check that it ran. */
    static long advised;

    @Aspect
    public static class Unrelated {
        @Before("execution(* other(..))")
        public void before() { advised++; }
    }

    @Aspect
    public static class OneBefore {
        @Before(WORK)
        public void before() { advised++; }
    }

    @Aspect
    public static class BoundBefore {
        @Before(value = WORK + " && args(id, ..)", argNames = "id")
        public void before(String id) { advised++; }
    }

    @Aspect
    public static class OneAround {
        @Around(WORK)
        public Object around(ProceedingJoinPoint call) throws Throwable {
            advised++;
            return call.proceed();
        }
    }

    @Aspect
    public static class FiveKinds {
        @Around(WORK)
        public Object around(ProceedingJoinPoint call) throws Throwable {
            advised++;
            return call.proceed();
        }

        @Before(WORK)
        public void before() { advised++; }

        @AfterReturning(WORK)
        public void returning() { advised++; }

        @AfterThrowing(WORK)
        public void throwing() { advised++; }

        @After(WORK)
        public void after() { advised++; }
    }

    static GenericApplicationContext context() {
        GenericApplicationContext context = new GenericApplicationContext();
        AopConfigUtils.registerAspectJAnnotationAutoProxyCreatorIfNecessary(context);
        return context;
    }

    static double call(Class<?> aspect, int advicePerCall) {
        GenericApplicationContext context = context();
        context.registerBeanDefinition("worker", new RootBeanDefinition(Worker.class));
        context.registerBeanDefinition("aspect", new RootBeanDefinition(aspect));
        context.refresh();
        Work work = context.getBean(Work.class);

        int calls = 200_000, warmUp = 60;
        double[] rounds = new double[warmUp + 31];
        for (int round = 0; round < rounds.length; round++) {
            long start = System.nanoTime();
            check(batch(work, calls) > 0, "no result");
            rounds[round] = (System.nanoTime() - start) / (double) calls;
        }
        check(java.lang.reflect.Proxy.isProxyClass(work.getClass()), "no JDK proxy");
        check(advised == (long) advicePerCall * calls * rounds.length, "advice was skipped");
        Arrays.sort(rounds, warmUp, rounds.length);
        return rounds[(warmUp + rounds.length) / 2];
    }

    static long batch(Work work, int calls) {
        long sum = 0;
        for (int n = 0; n < calls; n++) sum += work.work("order", n);
        return sum;
    }

    static double refresh(int beans, int advisors) {
        long start = System.nanoTime();
        GenericApplicationContext context = context();
        for (int n = 0; n < beans; n++) {
            context.registerBeanDefinition("svc" + n, new RootBeanDefinition(Worker.class));
        }
        for (int n = 0; n < advisors; n++) {
            Advice advice = (MethodBeforeAdvice) (method, arguments, target) -> advised++;
            RootBeanDefinition advisor = new RootBeanDefinition(AspectJExpressionPointcutAdvisor.class);
            advisor.getPropertyValues().add("expression", WORK + " && bean(svc*" + n + ")").add("advice", advice);
            context.registerBeanDefinition("advisor" + n, advisor);
        }
        context.refresh();
        long elapsed = System.nanoTime() - start;
        context.getBean("svc17", Work.class).work("order", 1);
        check(advised == 2, "svc17 has the advisors svc*7 and svc*17");
        return elapsed;
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) throw new IllegalStateException(otherwise);
    }

    static double run(String[] arguments) {
        switch (arguments[0]) {
            case "unadvised": return call(Unrelated.class, 0);
            case "before": return call(OneBefore.class, 1);
            case "bound": return call(BoundBefore.class, 1);
            case "around": return call(OneAround.class, 1);
            case "five": return call(FiveKinds.class, 4);
            case "refresh": return refresh(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
            default: throw new IllegalArgumentException(arguments[0]);
        }
    }

    public static void main(String[] arguments) {
        System.out.println(run(arguments));
    }
}
