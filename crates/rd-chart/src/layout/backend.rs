//! The plotters backend: it records vectors in the scene.

use std::cell::RefCell;
use std::convert::Infallible;

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, DrawingBackend, DrawingErrorKind,
};

use crate::geometry::Point;
use crate::scene::{Colour, Scene, Stroke, polyline};

/// plotters counts in whole pixels, so ours are small enough for curves to be smooth.
pub(super) fn to_pixels(points: f64) -> i32 {
    (points * 1000.0).round() as i32
}

fn to_points((x, y): BackendCoord) -> Point {
    (f64::from(x) / 1000.0, f64::from(y) / 1000.0)
}

/// What the backend shares with the code that drives plotters.
pub(super) struct Recording<'a> {
    pub(super) scene: &'a mut Scene,
    /// The dashes of the lines to come. A plotters style has none, and its own dashed series cuts
    /// a curve into pieces.
    pub(super) dashes: Vec<f64>,
}

pub(super) struct Recorder<'a, 'b>(pub(super) &'a RefCell<Recording<'b>>);

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

fn colour(style: &impl BackendStyle) -> Colour {
    let BackendColor { alpha, rgb } = style.color();
    Colour { rgb: rgb.into(), opacity: alpha }
}

impl DrawingBackend for Recorder<'_, '_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let scene = &self.0.borrow().scene;
        (to_pixels(scene.width) as u32, to_pixels(scene.height) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    /// A pixel of ours is too small to see.
    fn draw_pixel(&mut self, _: BackendCoord, _: BackendColor) -> Drawn {
        Ok(())
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let mut recording = self.0.borrow_mut();
        let width = to_points((style.stroke_width() as i32, 0)).0;
        let stroke = Stroke { colour: colour(style), width, dashes: recording.dashes.clone() };
        recording.scene.line(&path.into_iter().map(to_points).collect::<Vec<_>>(), stroke);
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners: Vec<Point> = corners.into_iter().map(to_points).collect();
        self.0.borrow_mut().scene.paint(polyline(&corners, true), Some(colour(style)), None);
        Ok(())
    }
}
