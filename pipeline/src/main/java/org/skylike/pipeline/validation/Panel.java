package org.skylike.pipeline.validation;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.Histogram;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One plot of a figure. Measurements are drawn in colour, and expectations dashed. */
public final class Panel {
  private static final int WIDTH = 620;
  private static final int HEIGHT = 420;
  private static final int POINTS_ON_CURVE = 200;

  /** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
  private static final List<Color> COLOURS = List.of(new Color(0x0072B2), new Color(0xD55E00));

  private static final List<Color> GREYS = List.of(Color.BLACK, Color.GRAY);

  private final XYChart chart = new XYChart(WIDTH, HEIGHT);
  private int measurements;
  private int expectations;

  public Panel(String title, String xLabel, String yLabel) {
    chart.setTitle(title);
    chart.setXAxisTitle(xLabel);
    chart.setYAxisTitle(yLabel);
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    XYStyler style = chart.getStyler();
    style.setChartBackgroundColor(Color.WHITE);
    style.setChartTitleFont(font.deriveFont(Font.BOLD));
    style.setAxisTitleFont(font);
    style.setAxisTickLabelsFont(font);
    style.setLegendFont(font);
    style.setPlotGridLinesVisible(false);
    style.setLegendPosition(Styler.LegendPosition.OutsideS);
    style.setLegendLayout(Styler.LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
  }

  public Panel logarithmic(boolean x, boolean y) {
    chart.getStyler().setXAxisLogarithmic(x).setYAxisLogarithmic(y);
    return this;
  }

  public Panel measured(String name, double[] x, double[] y) {
    add(name, x, y, COLOURS.get(measurements++ % COLOURS.size()), new BasicStroke(2));
    return this;
  }

  public Panel expected(String name, double[] x, double[] y) {
    add(name, x, y, GREYS.get(expectations++ % GREYS.size()), SeriesLines.DASH_DASH);
    return this;
  }

  public Panel expected(String name, double from, double to, DoubleUnaryOperator curve) {
    double[] x = grid(from, to);
    return expected(name, x, Arrays.stream(x).map(curve).toArray());
  }

  /** The outline of the counts in equal bins. */
  public Panel histogram(String name, double[] values, double from, double to, int bins) {
    List<Double> counts =
        new Histogram(Arrays.stream(values).boxed().toList(), bins, from, to).getyAxisData();
    double[] x = new double[2 * bins + 2];
    double[] y = new double[x.length];
    for (int corner = 0; corner < x.length; corner++) {
      int edge = corner / 2;
      x[corner] = from + (to - from) * edge / bins;
      y[corner] = corner == 0 || corner == x.length - 1 ? 0 : counts.get((corner - 1) / 2);
    }
    return measured(name, x, y);
  }

  /** Enough even steps for a smooth curve. */
  private static double[] grid(double from, double to) {
    return IntStream.rangeClosed(0, POINTS_ON_CURVE)
        .mapToDouble(i -> from + (to - from) * i / POINTS_ON_CURVE)
        .toArray();
  }

  /** The panels must fill their rows. */
  static void writePng(List<Panel> panels, int columns, OutputStream out) throws IOException {
    BitmapEncoder.saveBitmap(
        panels.stream().map(panel -> panel.chart).toList(),
        panels.size() / columns,
        columns,
        out,
        BitmapEncoder.BitmapFormat.PNG);
  }

  private void add(String name, double[] x, double[] y, Color colour, BasicStroke stroke) {
    XYSeries series = chart.addSeries(name, x, y);
    series.setMarker(SeriesMarkers.NONE);
    series.setLineColor(colour);
    series.setLineStyle(stroke);
  }
}
