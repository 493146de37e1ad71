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
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.PixelSet;

/** The report's maps: the data and the Wiener-filtered fields. */
final class SkyPictures {
  /** The colour scale ends at this many times the rms of the map. */
  private static final double COLOUR_RMS = 3;

  /** A map, with colours from −limit to +limit. */
  record Picture(String title, PixelSet pixels, double[] values, double limit) {}

  private SkyPictures() {}

  /** The pictures come in pairs. A patch gets close-ups, and its first pair on the whole sky. */
  static ObjectNode of(WienerMap wiener, List<Picture> components) {
    PixelSet observed = wiener.observation().layout().pixels();
    ObjectNode sky = JsonNodeFactory.instance.objectNode();
    sky.put("nside", observed.grid().nside());
    sky.put("filled", wiener.pixels().size() > observed.size());
    wiener.observation().frame().ifPresent(frame -> sky.put("frame", frame.toString()));
    Arrays.stream(SkyPng.COLOURS).forEach(sky.putArray("colours")::add);
    List<Picture> pictures = pictures(wiener);
    pictures.addAll(components);
    ArrayNode views = sky.putArray("views");
    Optional<SkyView> closeUp = SkyView.closeUp(observed);
    closeUp.ifPresent(view -> addView(views.addObject(), view, pictures));
    addView(
        views.addObject(),
        SkyView.mollweide(observed.grid()),
        closeUp.isPresent() ? pictures.subList(0, 2) : pictures);
    return sky;
  }

  private static List<Picture> pictures(WienerMap wiener) {
    DataLayout layout = wiener.observation().layout();

    double[] cleaned = wiener.cleaned();
    List<Picture> pictures = new ArrayList<>();
    for (int[] spin : layout.spins()) {
      List<Picture> filtered = new ArrayList<>();
      for (int s : spin) {
        Segment segment = layout.segment(s);
        String channel = where(wiener, segment);
        String map = layout.isPolarized() ? segment.stokes() + " map" : "Map";
        String field = layout.isPolarized() ? segment.stokes().field() : "signal";
        double[] data = segment.slice(cleaned);
        double[] signal = wiener.field(segment);
        pictures.add(new Picture(map + channel, segment.pixels(), data, limit(data)));
        // E, and above all B, can be far fainter than Q and U.
        double limit = limit(segment.stokes().isPolarized() ? signal : data);
        filtered.add(
            new Picture("Wiener-filtered " + field + channel, wiener.pixels(), signal, limit));
      }
      pictures.addAll(filtered);
    }
    return pictures;
  }

  /** Each field of one component, in the channel where that is brightest. */
  static List<Picture> ofComponent(WienerMap part) {
    DataLayout layout = part.observation().layout();
    return Stokes.ALL.stream()
        .flatMap(
            stokes ->
                layout.segments().stream()
                    .filter(segment -> segment.stokes() == stokes)
                    .map(
                        segment -> {
                          double[] field = part.field(segment);
                          String title =
                              "Wiener-filtered "
                                  + stokes.field()
                                  + " of "
                                  + part.component()
                                  + where(part, segment);
                          return new Picture(title, part.pixels(), field, limit(field));
                        })
                    .max(Comparator.comparingDouble(Picture::limit))
                    .stream())
        .toList();
  }

  private static String where(WienerMap wiener, Segment segment) {
    return wiener.nameOf(segment).isEmpty() ? "" : ", channel " + wiener.nameOf(segment);
  }

  private static double limit(double[] map) {
    return COLOUR_RMS * Math.sqrt(StatUtils.sumSq(map) / map.length);
  }

  private static void addView(ObjectNode node, SkyView view, List<Picture> pictures) {
    node.put("longitude", view.longitude())
        .put("latitude", view.latitude())
        .put("degrees", view.degrees());
    ArrayNode painted = node.putArray("pictures");
    for (Picture picture : pictures) {
      double limit = picture.limit() > 0 ? picture.limit() : 1;
      byte[] png = SkyPng.paint(view, picture.pixels(), picture.values(), limit);
      painted
          .addObject()
          .put("title", picture.title())
          .put("limit", picture.limit())
          .put("png", Base64.getEncoder().encodeToString(png));
    }
  }
}
