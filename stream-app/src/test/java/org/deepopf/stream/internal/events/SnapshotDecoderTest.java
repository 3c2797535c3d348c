package org.deepopf.stream.internal.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.deepopf.schemas.EventJson;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JSON never needs the registry, so there is none. Single quotes stand for double ones. */
class SnapshotDecoderTest {
  private static final SnapshotDecoder DECODER =
      new SnapshotDecoder(SchemaRegistry.at("http://127.0.0.1"));
  private static final String PLAIN =
      "{'gridId':'g','snapshotId':'noon','time':'2026-01-15T12:00:00Z','busIds':[3],'loadMw':[150]}";
  private static final String FULL =
      """
      {'gridId':'Süd','snapshotId':'noon','time':'2026-01-15T12:00:00.250Z',
       'busIds':[3,1],'loadMw':[150.1,-0.30000000000000004],'branchesOut':[2],'generatorsOut':[4],
       'generatorLimits':[{'generator':1,'minMw':5.0,'maxMw':90.0}],
       'stalePoints':['A.P'],'missingPoints':['B.P'],'generatorsIn':[5],'branchesIn':[6],
       'generatorOffers':[{'generator':2,'upToMw':[10.0,20.0],'price':[30.0,40.0]}],
       'generatorOutputs':[{'generator':3,'mw':7.0,'rampUpMwPerMin':1.5,'rampDownMwPerMin':null,
         'reserveMw':2.5}],
       'branchRatings':[{'branch':1,'normalMw':80.0,'emergencyMw':95.0}],
       'reserveRequirements':[{'zone':1,'mw':25.0}],
       'interfaceLimits':[{'interfaceId':8,'minMw':-60.0,'maxMw':70.0}],
       'intervalMinutes':7.5,'revision':2,'gridVersion':'v',
       'generatorTargets':[{'generator':2,'mw':0.0}],
       'branchFlows':[{'branch':1,'mw':-9.0,'mvar':4.0}],
       'ahead':[{'intervalMinutes':15.0,'loadMw':[140.0,1.0],'branchesOut':[],'generatorsOut':null,
         'generatorLimits':null,'generatorsIn':null,'branchesIn':null,'generatorOffers':null,
         'branchRatings':null,'reserveRequirements':null,'interfaceLimits':null,
         'generatorTargets':[{'generator':2,'mw':1.0}],'branchControls':[],
         'contingenciesOff':['Gale'],'constraints':null,'reserveOffers':null}],
       'storage':[{'generator':3,'energyMwh':5.0,'minMwh':1.0,'maxMwh':9.0,'chargeEfficiency':0.9,
         'dischargeEfficiency':0.8,'endValue':30.0}],
       'branchControls':[{'branch':2,'monitored':false,'limitShare':0.95,'penalty':400.0}],
       'contingenciesOff':['branch 12'],
       'constraints':[{'name':'Storm','maxMw':70.0,'branches':[1],'branchFactors':[-1.0],
         'generators':[2],'generatorFactors':[0.5],'penalty':null}],
       'reserveOffers':[{'generator':1,'maxMw':20.0,'price':3.5}]}\
      """;

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }

  private static LoadSnapshot decode(byte[] value) {
    return DECODER.decode("t", new RecordHeaders(), value);
  }

  private static void assertRejected(byte[] value, String reason) {
    assertThatThrownBy(() -> decode(value))
        .isInstanceOf(InvalidEventException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("--");
  }

  @Test
  void everyFieldOfTheSchemaIsReadAsItIsPrinted() throws IOException {
    var json = new ObjectMapper();

    assertThat(json.readTree(EventJson.toJson(decode(bytes(FULL)))))
        .isEqualTo(json.readTree(bytes(FULL)));
  }

  @Test
  void wrappersAndSpellingsGiveTheSameSnapshot() {
    LoadSnapshot expected =
        LoadSnapshot.newBuilder()
            .setGridId("g")
            .setSnapshotId("noon")
            .setTime(Instant.parse("2026-01-15T12:00:00Z"))
            .setBusIds(List.of(3))
            .setLoadMw(List.of(150.0))
            .build();

    assertThat(
            List.of(
                PLAIN,
                "\uFEFF \r\n" + PLAIN + "\r\n",
                "{'schema':{'type':'struct','fields':[{'field':'gridId'}]},'payload':"
                    + PLAIN
                    + "}",
                "{'payload':" + PLAIN + ",'schema':null}",
                PLAIN.replace("{", "{'schema':'first','sender':'EMS','branchesOut':null,"),
                PLAIN.replace("'2026-01-15T12:00:00Z'", "1768478400000"),
                PLAIN.replace("12:00:00Z", "13:00+01:00").replace("loadMw", "load_mw")))
        .allSatisfy(it -> assertThat(decode(bytes(it))).isEqualTo(expected));
  }

  @Test
  void underASchemaHeaderABraceStartsJsonOnlyIfNoZeroFollows() {
    Headers named = new RecordHeaders().add("__value_schema_id", new byte[] {0, 0, 0, 0, 7});

    assertThat(DECODER.decode("t", named, bytes(PLAIN)).getSnapshotId()).isEqualTo("noon");
    assertThat(ValueForms.isAvro(new byte[] {'{', 2, 'g', 0}, named)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'gridId':'g',          | ``                     | there is no gridId. Add it, as the id
          'noon'                 | null                   | there is no snapshotId. Add it
          '2026-01-15T12:00:00Z' | null                   | there is no time. Add it, as ISO 8601
          ,'loadMw':[150]        | ``                     | there is no loadMw
          2026-01-15T12:00:00Z   | 03/04/2026             | "03/04/2026" is unreadable or ambiguous
          2026-01-15T12:00:00Z   | 2026-01-15 12:00 IST   | Send ISO 8601
          [150]                  | [150,1]                | Give one load for each bus
          [150]                  | [NaN]                  | where a finite number belongs
          [3]                    | ['North']              | Write its number
          }                      | ,'branchOut':[2]}      | "branchOut" is not a field of a snapshot
          }                      | ,'loadMw':[1]}         | "loadMw" comes twice
          }                      | }{}                    | Send each in a record of its own
          }                      | ``                     | line 1, column 92: this is not valid JSON
          {                      | [{                     | neither in Confluent's wire format nor
          noon                   | \\ud800                | Send whole characters
          """)
  void aRejectionSaysWhatToSendAndNamesNoOption(String part, String instead, String reason) {
    assertRejected(bytes(PLAIN.replace(part, instead)), reason);
  }

  @Test
  void sizeNestingAndEncodingAreChecked() {
    assertRejected(bytes(PLAIN + " ".repeat(16 << 20)), "the limit is 16777216");
    assertRejected(bytes("{'schema':" + "[".repeat(100_000)), "16 levels");
    assertRejected(bytes("{" + "'a':{".repeat(100_000)), "16 levels");
    assertRejected(bytes(PLAIN.replace("noon", "n".repeat(70_000))), "10000 characters");
    assertRejected(bytes(PLAIN.replace("[3", "[" + "3,".repeat(250_000) + 3)), "250000 entries");
    assertRejected(FULL.replace('\'', '"').getBytes(ISO_8859_1), "not valid UTF-8");
  }

  @Test
  void damageGivesASnapshotOrARejection() {
    var random = new Random(1);
    String[] pieces =
        "{ } [ ] , : ' \\ null true -1 0 1e999 99999999999999999999 '' [] {} é %s".split(" ", -1);
    int rounds = Integer.getInteger("deepopf.fuzz", 1000);
    int rejected = 0;
    for (int round = 0; round < rounds; round++) {
      var text = new StringBuilder(round % 2 == 0 ? FULL : "{'schema':{},'payload':" + FULL + "}");
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(5), pieces[random.nextInt(pieces.length)]);
      }
      LoadSnapshot read;
      try {
        read = decode(bytes(text.toString()));
      } catch (InvalidEventException e) {
        rejected++;
        continue;
      }
      assertThat(decode(EventJson.toJson(read).getBytes(UTF_8))).as("%s", text).isEqualTo(read);
    }
    assertThat(rejected).isBetween(1, rounds - 1);
  }
}
