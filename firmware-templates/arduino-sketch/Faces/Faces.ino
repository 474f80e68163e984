// A face on an 8x8 MAX7219 module. The button changes its mood.
//
// The MAX7219 scans the matrix by itself, so the sketch only writes its registers.
#include <SPI.h>

const byte LOAD_PIN = 10;   // CS on most modules
const byte BUTTON_PIN = 2;  // The other side of the button goes to GND

// The MAX7219's registers. Those of the rows are 1 to 8.
const byte DECODE_MODE = 0x09;
const byte INTENSITY = 0x0A;
const byte SCAN_LIMIT = 0x0B;
const byte SHUTDOWN = 0x0C;
const byte DISPLAY_TEST = 0x0F;

struct Face {
  const char *mood;
  byte rows[8];  // Top row first; the highest bit is the left column
};

const Face faces[] = {
  {"happy", {0x00, 0x66, 0x66, 0x00, 0x81, 0x42, 0x3C, 0x00}},
  {"surprised", {0x66, 0x66, 0x00, 0x18, 0x24, 0x24, 0x18, 0x00}},
  {"sad", {0x00, 0x66, 0x66, 0x00, 0x00, 0x3C, 0x42, 0x81}},
};
const byte FACE_COUNT = sizeof faces / sizeof faces[0];

byte shown = 0;
bool wasPressed = false;

void writeRegister(byte address, byte value) {
  digitalWrite(LOAD_PIN, LOW);
  SPI.transfer(address);  // Put a breakpoint here, press F5, then step with F10.
  SPI.transfer(value);
  digitalWrite(LOAD_PIN, HIGH);  // The chip takes the 16 bits on this edge.
}

void showFace(byte index) {
  for (byte row = 0; row < 8; row++) {
    writeRegister(row + 1, faces[index].rows[row]);
  }
  Serial.println(faces[index].mood);
}

void setup() {
  Serial.begin(9600);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  digitalWrite(LOAD_PIN, HIGH);
  pinMode(LOAD_PIN, OUTPUT);
  SPI.begin();

  writeRegister(DISPLAY_TEST, 0);
  writeRegister(DECODE_MODE, 0);  // Raw bits, not seven-segment digits
  writeRegister(SCAN_LIMIT, 7);   // All eight rows
  writeRegister(INTENSITY, 12);   // 0 to 15
  showFace(shown);
  writeRegister(SHUTDOWN, 1);  // The chip powers up dark. This wakes it.
}

void loop() {
  bool isPressed = digitalRead(BUTTON_PIN) == LOW;
  if (isPressed && !wasPressed) {
    shown = (shown + 1) % FACE_COUNT;
    showFace(shown);
  }
  wasPressed = isPressed;
  delay(10);  // Longer than a contact bounces
}
