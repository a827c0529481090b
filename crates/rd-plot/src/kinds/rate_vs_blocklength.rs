use rd_chart::{Look, Plot};
use rd_core::{BlockLength, CriterionKind, Epsilon};

use crate::number::{equation, plain};
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, formula_curve, limit_line};
use crate::theory::criterion;
use crate::theory::model::Model;
use crate::{Error, Kind, Mistake, Range, Spacing};

pub(super) const KIND: Kind = Kind::new::<RateVsBlocklength>(
    "rate_vs_blocklength",
    "The normal approximation against block length, for several epsilon",
);

parameters! {
    struct RateVsBlocklength {
        model: Model = [keys::p(), keys::source()],
        distortion: f64 = keys::distortion(keys::ANY_DISTORTION),
        epsilons: Vec<Epsilon> = keys::epsilon().curves(&[0.01, 0.05, 0.1]),
        lengths: Vec<BlockLength> = keys::n(BlockLength::MAX)
            .sweep(Some(Range::new(50.0, 5000.0).with_points(200).with_spacing(Spacing::Log))),
        approximation: Approximation = Approximation::keys(),
    }
}

impl RateVsBlocklength {
    /// The ε, id and label of each curve. The mean distortion has no ε, and so one curve.
    fn curves(&self) -> Vec<(Epsilon, String, String)> {
        if self.approximation.criterion == CriterionKind::Mean {
            return vec![(self.epsilons[0], "mean".into(), "$R(D) + (\\log_2 n)/(2n)$".into())];
        }
        let curve = |&epsilon: &Epsilon| {
            let id = format!("epsilon={}", plain(epsilon.get()));
            (epsilon, id, equation("\\varepsilon", epsilon.get()))
        };
        self.epsilons.iter().map(curve).collect()
    }
}

impl Recipe for RateVsBlocklength {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        review.accept(criterion::check(self.approximation.criterion, self.model.source()));
        self.model.review_at(self.distortion, review)
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        criterion::idle_keys(self.approximation.criterion)
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = self.curves().into_iter().map(|curve| curve.1).chain(["limit".into()]);
        vec![Outline::plot([axes::LENGTH, axes::RATE], ids)]
    }

    fn results(&self) -> Vec<String> {
        vec!["limit".into(), "dispersion".into()]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let point = self.model.at(self.distortion)?;
        let mut lengths = self.lengths.clone();
        lengths.sort();
        let curves = self.curves().into_iter().enumerate().map(|(index, (epsilon, id, label))| {
            let rate = |n| self.approximation.rate(point.rate, point.dispersion, n, epsilon);
            formula_curve(id, Look::curve(index), &lengths, rate)
                .labelled(label)
                .with_caveat(self.approximation.caveat())
        });
        let layers = curves.chain([limit_line(point.rate, &lengths)]).collect();
        let mut setting = vec![self.model.phrase(), equation("D", self.distortion)];
        setting.extend(criterion::phrase(self.approximation.criterion));
        let title = Title::new(self.approximation.name(), setting);
        Ok(Sketch::new(title, [Plot::new(axes::length(&lengths), axes::rate(), layers)])
            .with_notes(criterion::note(self.approximation.criterion))
            .with_results([("limit", point.rate), ("dispersion", point.dispersion)])
            .with_noise(self.model.noise()))
    }
}
