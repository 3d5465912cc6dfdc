// A menu on a 16x2 module. The button on pin 7 steps through it, and the serial port can name a guest.
const uint8_t RS = 12, E = 11, DATA[] = {5, 4, 3, 2}, BUTTON = 7;
uint8_t item = 0;
String guest = "nobody";

void nibble(uint8_t value) {
  for (uint8_t i = 0; i < 4; i++) digitalWrite(DATA[i], value >> i & 1);
  digitalWrite(E, HIGH);
  digitalWrite(E, LOW);
}

void send(uint8_t rs, uint8_t value) {
  digitalWrite(RS, rs);
  nibble(value >> 4);
  nibble(value);
  delayMicroseconds(!rs && value == 1 ? 2500 : 60);
}

void row(uint8_t number, const String &text) {
  send(0, 0x80 | number << 6);
  for (uint8_t i = 0; i < 16; i++) send(1, i < text.length() ? text[i] : ' ');
}

void setup() {
  Serial.begin(9600);
  pinMode(BUTTON, INPUT_PULLUP);
  pinMode(RS, OUTPUT);
  pinMode(E, OUTPUT);
  for (uint8_t pin : DATA) pinMode(pin, OUTPUT);
  delay(50);
  for (uint8_t i = 0; i < 4; i++) {
    nibble(i < 3 ? 3 : 2);
    delay(5);
  }
  const uint8_t start[] = {0x28, 0x0c, 0x06, 0x01};
  for (uint8_t command : start) send(0, command);
}

void loop() {
  static bool wasDown = false;
  bool isDown = !digitalRead(BUTTON);
  if (isDown && !wasDown) Serial.println(item = !item);
  wasDown = isDown;
  if (Serial.available()) guest = Serial.readStringUntil('\n');
  row(0, item ? "> Guest" : "> Volume");
  row(1, item ? guest : String(analogRead(A0) * 100L / 1023) + " %");
  delay(10);
}
