package org.skylike.pipeline.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.PixelSet;

/** The report's maps: the data and the Wiener-filtered fields. */
final class SkyPictures {
  /** The colour scale ends at this many times the rms of the map. */
  private static final double COLOUR_RMS = 3;

  /** A painted map, which no longer needs its values, with colours from −limit to +limit. */
  record Picture(String title, double limit, byte[] png) {}

  /** A map over some pixels, which lies in a longer array from {@code first} on. */
  private record Layer(String title, PixelSet pixels, double[] values, int first, double limit) {
    static Layer of(String title, PixelSet pixels, double[] values, int first) {
      double meanSquare = StatUtils.sumSq(values, first, pixels.size()) / pixels.size();
      return new Layer(title, pixels, values, first, COLOUR_RMS * Math.sqrt(meanSquare));
    }

    static Layer ofField(String title, WienerMap map, Segment segment) {
      return of(title, map.pixels(), map.values(), map.fieldStart(segment));
    }

    Layer withLimitOf(Layer other) {
      return new Layer(title, pixels, values, first, other.limit);
    }

    Picture paint(SkyView view) {
      return new Picture(
          title,
          limit,
          SkyPng.paint(view, pixels, at -> values[first + at], limit > 0 ? limit : 1));
    }
  }

  private SkyPictures() {}

  /** The pictures come in pairs. A patch gets close-ups, and its first pair on the whole sky. */
  static ObjectNode of(WienerMap wiener, List<Picture> components) {
    PixelSet observed = wiener.observation().layout().pixels();
    ObjectNode sky = JsonNodeFactory.instance.objectNode();
    sky.put("nside", observed.grid().nside());
    sky.put("filled", wiener.pixels().size() > observed.size());
    wiener.observation().frame().ifPresent(frame -> sky.put("frame", frame.toString()));
    Arrays.stream(SkyPng.COLOURS).forEach(sky.putArray("colours")::add);
    List<Layer> layers = layers(wiener);
    ArrayNode views = sky.putArray("views");
    Optional<SkyView> closeUp = SkyView.closeUp(observed);
    SkyView whole = SkyView.mollweide(observed.grid());
    addView(views.addObject(), closeUp.orElse(whole), layers, components);
    if (closeUp.isPresent()) {
      addView(views.addObject(), whole, layers.subList(0, 2), List.of());
    }
    return sky;
  }

  private static List<Layer> layers(WienerMap wiener) {
    DataLayout layout = wiener.observation().layout();
    double[] cleaned = wiener.cleaned();
    List<Layer> layers = new ArrayList<>();
    for (int[] spin : layout.spins()) {
      List<Layer> filtered = new ArrayList<>();
      for (int s : spin) {
        Segment segment = layout.segment(s);
        String channel = where(wiener, segment);
        String map = layout.isPolarized() ? segment.stokes() + " map" : "Map";
        String field = layout.isPolarized() ? segment.stokes().field() : "signal";
        Layer data = Layer.of(map + channel, segment.pixels(), cleaned, segment.first());
        Layer signal = Layer.ofField("Wiener-filtered " + field + channel, wiener, segment);
        layers.add(data);
        // E, and above all B, can be far fainter than Q and U.
        filtered.add(segment.stokes().isPolarized() ? signal : signal.withLimitOf(data));
      }
      layers.addAll(filtered);
    }
    return layers;
  }

  /** Each field of one component, in the channel where that is brightest. */
  static List<Picture> ofComponent(WienerMap part) {
    DataLayout layout = part.observation().layout();
    SkyView view =
        SkyView.closeUp(layout.pixels()).orElseGet(() -> SkyView.mollweide(layout.grid()));
    List<Picture> pictures = new ArrayList<>();
    for (Stokes stokes : Stokes.ALL) {
      String title = "Wiener-filtered " + stokes.field() + " of " + part.component();
      layout.segments().stream()
          .filter(segment -> segment.stokes() == stokes)
          .map(segment -> Layer.ofField(title + where(part, segment), part, segment))
          .max(Comparator.comparingDouble(Layer::limit))
          .ifPresent(brightest -> pictures.add(brightest.paint(view)));
    }
    return pictures;
  }

  private static String where(WienerMap wiener, Segment segment) {
    return wiener.nameOf(segment).isEmpty() ? "" : ", channel " + wiener.nameOf(segment);
  }

  private static void addView(
      ObjectNode node, SkyView view, List<Layer> layers, List<Picture> more) {
    node.put("longitude", view.longitude())
        .put("latitude", view.latitude())
        .put("degrees", view.degrees());
    ArrayNode painted = node.putArray("pictures");
    for (Picture picture :
        Stream.concat(layers.stream().map(layer -> layer.paint(view)), more.stream()).toList()) {
      painted
          .addObject()
          .put("title", picture.title())
          .put("limit", picture.limit())
          .put("png", Base64.getEncoder().encodeToString(picture.png()));
    }
  }
}
